// What an inexact search has spent, against its limits.
#ifndef RIF_CORE_QUERY_APPROXIMATE_EFFORT_H_
#define RIF_CORE_QUERY_APPROXIMATE_EFFORT_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/approximate/plan/probe.h"

namespace rif {

// For some of a request's patterns, on one thread.
class Effort {
 public:
  // The probes count their own steps.
  Effort(std::span<const Probe> probes, uint64_t earlier_patterns, uint64_t most_bytes,
         const Execution& execution)
      : probes_(probes),
        earlier_patterns_(earlier_patterns),
        most_bytes_(most_bytes),
        execution_(execution) {}

  const Execution& execution() const { return execution_; }

  // Call after about this many steps. Fails once a limit is passed, or the caller wants to stop.
  absl::Status Spend(uint64_t steps) {
    constexpr uint64_t kStepsPerCheck = 1 << 15;
    return (unchecked_ += steps) < kStepsPerCheck && !overflowed() ? absl::OkStatus() : Check();
  }
  absl::Status Check();

  void Hold(uint64_t bytes) { bytes_ += bytes; }
  void Release(uint64_t bytes) { bytes_ -= bytes; }
  uint64_t bytes() const { return bytes_; }
  bool overflowed() const { return bytes_ > most_bytes_; }

 private:
  const std::span<const Probe> probes_;
  const uint64_t earlier_patterns_;
  const uint64_t most_bytes_;
  const Execution& execution_;
  uint64_t unchecked_ = 0;
  uint64_t bytes_ = 0;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_EFFORT_H_
