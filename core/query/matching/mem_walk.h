// Finds the maximal exact matches of queries, on one strand, in one of two ways.
//
// A *probe* is a backward search from some end in the query, and tells where the longest match that
// ends there starts. Starts never fall as ends rise, so two probes with one start settle all ends
// between them, and a short match from s shows that no match of length L ends before s + L. A read
// with a few errors needs only a few probes, but that has no good bound. Long queries, and reads
// that use up their allowance, take matching statistics instead, which are near-linear in any
// query.
#ifndef RIF_CORE_QUERY_MATCHING_MEM_WALK_H_
#define RIF_CORE_QUERY_MATCHING_MEM_WALK_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

struct Mem {
  uint64_t query;
  uint64_t start;
  uint64_t end;
  uint64_t count;
  uint64_t position = kNoLimit;  // Of one occurrence in the text, if that was found on the way.
};

// Those of at least `min_length`, which is not 0, in any order.
absl::StatusOr<std::vector<Mem>> FindStrandMems(const TextIndex& index, Patterns queries,
                                                uint64_t min_length, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_MEM_WALK_H_
