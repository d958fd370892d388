// The part of a build that comes after the reading.
#ifndef RIF_CORE_CONSTRUCT_FROM_PARSE_H_
#define RIF_CORE_CONSTRUCT_FROM_PARSE_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "core/construct/collection.h"

namespace rif {

// The least that sorting the parse takes, by either route.
uint64_t LeastSortingMemory(const Parse& parse);

// `user_positions` are as from PlaceUserBookmarks. The caller commits the file, with the summary
// that this returns.
absl::StatusOr<IndexInfo> WriteIndexOfParse(const Collection& collection, Parse parse,
                                            std::vector<uint64_t> user_positions, Route route,
                                            ContainerWriter& writer, BuildContext& context);

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_FROM_PARSE_H_
