// The kernel of matching statistics, on one strand.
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
