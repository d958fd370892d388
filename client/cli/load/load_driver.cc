#include "client/cli/load/load_driver.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <thread>
#include <vector>

#include "absl/strings/str_format.h"
#include "client/cli/output/console.h"
#include "core/base/mutex.h"

namespace rif::cli {
namespace {

constexpr double kLiveLineSeconds = 0.5;
// Sleeping overshoots by about this much, which would count as the server's latency.
constexpr double kSleepSlackSeconds = 100e-6;

// Times are in seconds since the end of the warm-up.
class LoadRun {
 public:
  LoadRun(const LoadSchedule& schedule, absl::FunctionRef<absl::Status(uint64_t)> call)
      : schedule_(schedule), call_(call) {}

  LoadResult Run() {
    {
      std::vector<std::jthread> workers(schedule_.concurrency);
      for (std::jthread& worker : workers) worker = std::jthread([this] { Work(); });
      while (Now() < schedule_.seconds) {
        SleepUntil(std::min(Now() + kLiveLineSeconds, schedule_.seconds));
        ShowLiveLine();
      }
    }
    ShowStatusLine("");
    const MutexLock lock(mutex_);
    result_.seconds = std::max(schedule_.seconds, last_end_);
    if (schedule_.rate > 0) {
      const auto due = static_cast<uint64_t>(
          std::ceil((schedule_.warmup_seconds + schedule_.seconds) * schedule_.rate));
      result_.unsent = due - std::min(due, sent_);
    }
    return result_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  double Now() const {
    return std::chrono::duration<double>(Clock::now() - start_).count() - schedule_.warmup_seconds;
  }
  void SleepUntil(double time) const {
    std::this_thread::sleep_for(std::chrono::duration<double>(time - Now() - kSleepSlackSeconds));
    while (Now() < time) std::this_thread::yield();
  }

  void Work() {
    while (Now() < schedule_.seconds) {
      const uint64_t number = next_number_++;
      const double due =
          schedule_.rate > 0 ? number / schedule_.rate - schedule_.warmup_seconds : Now();
      if (due >= schedule_.seconds) return;
      if (schedule_.rate > 0) SleepUntil(due);
      const absl::Status status = call_(number);
      Record(due, Now(), status);
    }
  }

  void Record(double due, double end, const absl::Status& status) {
    const MutexLock lock(mutex_);
    ++sent_;
    last_end_ = std::max(last_end_, end);
    if (!status.ok()) {
      ++result_.errors;
      ++result_.errors_by_code[status.code()];
      result_.first_error.Update(status);
    } else if (end >= 0) {
      result_.latencies.Add(static_cast<uint64_t>((end - due) * 1e9));
    }
  }

  void ShowLiveLine() {
    MutexLock lock(mutex_);
    const double now = Now();
    const LatencyHistogram& latencies = result_.latencies;
    const std::string line =
        now <= 0 ? absl::StrFormat("warming up: %d errors", result_.errors)
                 : absl::StrFormat("%.0f s: %.0f calls/s, %d errors, p50 %.3f ms, p99 %.3f ms", now,
                                   latencies.count() / now, result_.errors,
                                   latencies.Quantile(0.5) / 1e6, latencies.Quantile(0.99) / 1e6);
    lock.unlock();
    ShowStatusLine(line);
  }

  const LoadSchedule& schedule_;
  absl::FunctionRef<absl::Status(uint64_t)> call_;
  const Clock::time_point start_ = Clock::now();
  std::atomic<uint64_t> next_number_ = 0;

  Mutex mutex_;
  LoadResult result_ ABSL_GUARDED_BY(mutex_);
  uint64_t sent_ ABSL_GUARDED_BY(mutex_) = 0;
  double last_end_ ABSL_GUARDED_BY(mutex_) = 0;
};

}  // namespace

LoadResult DriveLoad(const LoadSchedule& schedule, absl::FunctionRef<absl::Status(uint64_t)> call) {
  return LoadRun(schedule, call).Run();
}

}  // namespace rif::cli
