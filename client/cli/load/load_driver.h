// Makes calls on a schedule and measures them.
#ifndef RIF_CLIENT_CLI_LOAD_LOAD_DRIVER_H_
#define RIF_CLIENT_CLI_LOAD_LOAD_DRIVER_H_

#include <cstddef>
#include <cstdint>
#include <map>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "client/cli/load/latency_histogram.h"

namespace rif::cli {

struct LoadSchedule {
  uint64_t concurrency = 1;
  // Calls a second. With 0, each worker starts a call as soon as its last has ended.
  double rate = 0;
  double warmup_seconds = 0;
  double seconds = 0;
};

struct LoadResult {
  double seconds = 0;
  // Nanoseconds for each successful call after the warm-up. With a rate they count from when the
  // call was due, so that a stall shows in every call that it held up.
  LatencyHistogram latencies;
  // Calls that were due but had found no free worker when the time was up.
  uint64_t unsent = 0;
  // These include the warm-up.
  std::map<absl::StatusCode, uint64_t> errors_by_code;
  uint64_t errors = 0;
  absl::Status first_error;
};

// Runs call(0), call(1), ... on `concurrency` threads, and shows a live line on a terminal.
LoadResult DriveLoad(const LoadSchedule& schedule, absl::FunctionRef<absl::Status(uint64_t)> call);

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_LOAD_LOAD_DRIVER_H_
