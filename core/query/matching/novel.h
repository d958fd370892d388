// The minimal absent substrings of a query follow from its matching statistics alone.
#ifndef RIF_CORE_QUERY_MATCHING_NOVEL_H_
#define RIF_CORE_QUERY_MATCHING_NOVEL_H_

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/status_macros.h"
#include "core/schedule/checkpoint.h"

namespace rif {

inline absl::Status AppendNovelSubstrings(std::span<const uint64_t> lengths,
                                          std::vector<uint64_t>& starts,
                                          std::vector<uint64_t>& ends, const Execution& execution) {
  // One byte more than the longest match is absent. It is minimal if it occurs without its first.
  for (size_t i = 0; i < lengths.size() && lengths[i] < lengths.size() - i; ++i) {
    RIF_RETURN_IF_ERROR(CheckpointAtStep(i, execution));
    if (lengths[i] > 0 && lengths[i + 1] < lengths[i]) continue;
    starts.push_back(i);
    ends.push_back(i + lengths[i] + 1);
  }
  return absl::OkStatus();
}

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_NOVEL_H_
