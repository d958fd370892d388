// Locate: gathers patterns' ranges into chunks, has them walked, and gives each hit its document.
#ifndef RIF_CORE_QUERY_LOCATE_LOCATE_H_
#define RIF_CORE_QUERY_LOCATE_LOCATE_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/search/search.h"

namespace rif {

// `ranges` came from Search with `options`. Gives up to `limit` hits for each pattern, in suffix
// order, the forward strand first. With a limit of 0 the index need not have the part for locating.
absl::Status LocateRanges(const TextIndex& index, std::span<const Range> ranges,
                          const SearchOptions& options, uint64_t limit, Sink<HitChunk> sink,
                          const Execution& execution);

// Locates nothing unless there are globs.
absl::Status CountPatterns(const TextIndex& index, Patterns patterns, bool both_strands,
                           DocumentGlobs in, std::span<uint64_t> counts,
                           const Execution& execution);

// Searches, checks the limits of `execution`, and then locates. `anchored` is as in SearchOptions.
absl::Status LocatePatterns(const TextIndex& index, Patterns patterns, bool anchored,
                            const LocateOptions& options, Sink<HitChunk> sink,
                            const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_LOCATE_H_
