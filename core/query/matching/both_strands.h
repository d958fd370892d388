// The lengths of matching statistics on both strands, without paying for the one that does not
// match.
//
// The walk of statistics_walk.h is quick along a match and slow at a mismatch, and on a read's
// wrong strand nearly every letter is one. So it gets only the segments where long matches can lie.
// Elsewhere matches are short, and the longest that ends at each offset is found by a backward
// search of a few steps. Even that is left out where a match on the other strand is known to be
// longer.
#ifndef RIF_CORE_QUERY_MATCHING_BOTH_STRANDS_H_
#define RIF_CORE_QUERY_MATCHING_BOTH_STRANDS_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

// An entry for each offset of each query, the queries end to end. Every second query is the reverse
// complement of the one before, and a match that lies within one of its partner's may be given as
// shorter than it is.
absl::StatusOr<std::vector<uint64_t>> FindMatchLengths(const TextIndex& index, Patterns queries,
                                                       const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_BOTH_STRANDS_H_
