// The walk of matching statistics, on one strand.
//
// A query is read from right to left, keeping one suffix that shares the longest prefix with what
// has been read. If the next letter precedes that suffix in the text, LF extends the match. If not,
// the best suffix that it does precede is the nearest above or below in sorted order, which ends or
// starts a run and so is near a sample. Psi reads both forwards to see which shares more with the
// query. This needs neither stored thresholds nor a copy of the text, and so survives an append.
// Long comparisons are remembered, which keeps periodic text near-linear.
#ifndef RIF_CORE_QUERY_MATCHING_STATISTICS_WALK_H_
#define RIF_CORE_QUERY_MATCHING_STATISTICS_WALK_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

// An entry for each offset of each query, the queries end to end.
struct LongestMatches {
  std::vector<uint64_t> lengths;
  std::vector<uint64_t> positions;  // In the text. Empty unless asked for.
};

absl::StatusOr<LongestMatches> FindLongestMatches(const TextIndex& index, Patterns queries,
                                                  bool with_positions, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_STATISTICS_WALK_H_
