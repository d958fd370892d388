// Locate: gathers patterns' ranges into chunks, has them walked, and gives each hit its document.
#ifndef RIF_CORE_QUERY_LOCATE_LOCATE_H_
#define RIF_CORE_QUERY_LOCATE_LOCATE_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/locate/pattern_ranges.h"
#include "core/query/locate/selection.h"

namespace rif {

// Gives up to `limit` hits for each pattern, range by range and in suffix order. With a limit of 0
// the index need not have the feature "locate".
absl::Status LocateRanges(const TextIndex& index, const PatternRanges& ranges, uint64_t limit,
                          Sink<AlignedChunk> sink, const Execution& execution);

// Locates nothing if everything is selected.
absl::Status CountSelected(const TextIndex& index, const PatternRanges& ranges,
                           Selection& selection, std::span<uint64_t> counts,
                           const Execution& execution);

// The same for each alignment, added to `counts`.
absl::Status CountByAlignment(const TextIndex& index, const PatternRanges& ranges,
                              Selection& selection, std::span<uint64_t> counts,
                              const Execution& execution);

// Checks the limits of `execution`, and then locates, filters and sorts.
absl::Status LocateSelected(const TextIndex& index, const PatternRanges& ranges,
                            Selection& selection, const LocateOptions& options,
                            Sink<AlignedChunk> sink, const Execution& execution);

// Those two after an exact search. `anchored` is as in SearchOptions.
absl::Status CountPatterns(const TextIndex& index, Patterns patterns, bool both_strands,
                           DocumentGlobs in, std::span<uint64_t> counts,
                           const Execution& execution);
absl::Status LocatePatterns(const TextIndex& index, Patterns patterns, bool anchored,
                            const LocateOptions& options, Sink<AlignedChunk> sink,
                            const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_LOCATE_H_
