// Lists the text positions in search ranges.
#ifndef RIF_CORE_QUERY_LOCATE_LOCATE_H_
#define RIF_CORE_QUERY_LOCATE_LOCATE_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/search/search.h"

namespace rif {

inline constexpr size_t kChunkRows = 1 << 16;

// `ranges` came from Search with `options`. Gives up to `limit` hits for each pattern, in suffix
// order, the forward strand first. With a limit of 0 the index need not have the part for locating.
absl::Status LocateRanges(const TextIndex& index, std::span<const Range> ranges,
                          const SearchOptions& options, uint64_t limit, Sink<HitChunk> sink,
                          const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_LOCATE_H_
