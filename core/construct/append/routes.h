// The two ways to add documents to an index. In both, `collection` already has the new documents,
// and `parse` is of those alone. They let go of the old index as soon as they can, and return the
// summary to commit the file with.
#ifndef RIF_CORE_CONSTRUCT_APPEND_ROUTES_H_
#define RIF_CORE_CONSTRUCT_APPEND_ROUTES_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "core/construct/collection.h"
#include "core/facade/opened_index.h"

namespace rif {

// Works from the old runs, in time and memory that follow those and the new text.
absl::StatusOr<IndexInfo> AppendByMerging(OpenedIndex old, const Collection& collection,
                                          const Parse& parse, uint64_t least_chunk,
                                          ContainerWriter& writer, BuildContext& context);

// Reads the old text back, which needs the feature "extract", and builds as usual.
absl::StatusOr<IndexInfo> AppendByRebuilding(OpenedIndex old, const Collection& collection,
                                             Parse parse, const ParseOptions& options,
                                             ContainerWriter& writer, BuildContext& context);

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_APPEND_ROUTES_H_
