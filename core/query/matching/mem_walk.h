// Finds the maximal exact matches of queries, on one strand.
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
};

// Those of at least `min_length`, which is not 0, in any order.
absl::StatusOr<std::vector<Mem>> FindStrandMems(const TextIndex& index, Patterns queries,
                                                uint64_t min_length, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_MEM_WALK_H_
