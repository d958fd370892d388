// How a long query lets its caller end it.
#ifndef RIF_CORE_SCHEDULE_CHECKPOINT_H_
#define RIF_CORE_SCHEDULE_CHECKPOINT_H_

#include <algorithm>
#include <cstdint>
#include <functional>

#include "absl/status/status.h"
#include "core/query.h"

namespace rif {

inline absl::Status Checkpoint(const Execution& execution) {
  return execution.checkpoint ? execution.checkpoint() : absl::OkStatus();
}

// For a query that finds that the tables contradict each other.
inline absl::Status DamagedIndex() {
  return absl::DataLossError("the index is damaged; `rif verify` tells where");
}

// Sorts, with a checkpoint now and then. After an error the order is unspecified.
template <typename Iterator, typename Less = std::less<>>
absl::Status SortWithCheckpoints(Iterator begin, Iterator end, const Execution& execution,
                                 Less less = {}) {
  constexpr uint64_t kComparisonsPerCheckpoint = 1 << 17;
  uint64_t comparisons = 0;
  // Nothing but an exception can stop std::sort.
  try {
    std::sort(begin, end, [&](const auto& left, const auto& right) {
      if (++comparisons % kComparisonsPerCheckpoint == 0) {
        if (absl::Status status = Checkpoint(execution); !status.ok()) throw std::move(status);
      }
      return less(left, right);
    });
  } catch (const absl::Status& status) {
    return status;
  }
  return absl::OkStatus();
}

}  // namespace rif

#endif  // RIF_CORE_SCHEDULE_CHECKPOINT_H_
