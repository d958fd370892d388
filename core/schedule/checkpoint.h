// How a long query lets its caller end it.
#ifndef RIF_CORE_SCHEDULE_CHECKPOINT_H_
#define RIF_CORE_SCHEDULE_CHECKPOINT_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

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

// For a plain loop whose length grows with the input: a checkpoint after every so many steps.
inline absl::Status CheckpointAtStep(uint64_t step, const Execution& execution) {
  constexpr uint64_t kSteps = 1 << 15;
  return step % kSteps == kSteps - 1 ? Checkpoint(execution) : absl::OkStatus();
}

// Filling fresh memory takes about a millisecond for each megabyte.
template <typename T>
absl::Status GrowWithCheckpoints(std::vector<T>& values, size_t size, const Execution& execution) {
  values.reserve(size);
  while (true) {
    values.resize(std::min(size, values.size() + (1 << 20) / sizeof(T)));
    if (values.size() == size) return absl::OkStatus();
    if (absl::Status status = Checkpoint(execution); !status.ok()) return status;
  }
}

// Sorts, with a checkpoint now and then. After an error the order is unspecified.
template <typename Iterator, typename Less = std::less<>>
absl::Status SortWithCheckpoints(Iterator begin, Iterator end, const Execution& execution,
                                 Less less = {}) {
  constexpr uint64_t kComparisonsPerCheckpoint = 1 << 16;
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
