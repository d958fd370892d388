// Bounds the memory of the queries that keep something for each letter.
#ifndef RIF_CORE_QUERY_MATCHING_QUERY_BLOCKS_H_
#define RIF_CORE_QUERY_MATCHING_QUERY_BLOCKS_H_

#include <cstdint>

#include "absl/functional/function_ref.h"
#include "core/base/status_macros.h"
#include "core/query.h"
#include "core/schedule/checkpoint.h"

namespace rif {

// Calls work(block, first) for consecutive blocks of whole queries.
// `first` is the number of the block's first query.
inline absl::Status ForEachQueryBlock(Patterns queries, const Execution& execution,
                                      absl::FunctionRef<absl::Status(Patterns, uint64_t)> work) {
  constexpr size_t kBlockBytes = 1 << 18;
  for (size_t begin = 0, end = 0; begin < queries.size(); begin = end) {
    for (size_t bytes = 0; end < queries.size() && bytes < kBlockBytes; ++end) {
      bytes += queries[end].size();
    }
    RIF_RETURN_IF_ERROR(Checkpoint(execution));
    RIF_RETURN_IF_ERROR(work(queries.subspan(begin, end - begin), begin));
  }
  return absl::OkStatus();
}

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_QUERY_BLOCKS_H_
