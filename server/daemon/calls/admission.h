// Decides which calls are taken.
#ifndef RIF_SERVER_DAEMON_CALLS_ADMISSION_H_
#define RIF_SERVER_DAEMON_CALLS_ADMISSION_H_

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <memory>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "core/base/mutex.h"

namespace rif::server {

// Bounds the calls in progress. Thread-safe.
class Admission {
 public:
  struct Limits {
    uint64_t calls;
    uint64_t streams;  // Fewer than `calls`, so that long answers cannot shut short ones out.
  };

  explicit Admission(Limits limits) : limits_(limits) {}

  // Starts closed. While it is closed, Enter fails with Unavailable.
  void Open();
  // Closes for good, and waits for the calls in progress. False if some outlast the timeout.
  bool Drain(absl::Duration timeout);

  // A call counts for as long as it holds its place.
  struct Leave {
    void operator()(Admission* admission) const;
    bool stream;
  };
  using Place = std::unique_ptr<Admission, Leave>;

  // ResourceExhausted when full.
  absl::StatusOr<Place> Enter(bool stream);

  uint64_t calls() const { return calls_; }

 private:
  enum class State { kStarting, kOpen, kDraining };

  const Limits limits_;
  Mutex mutex_;
  std::condition_variable idle_;
  State state_ ABSL_GUARDED_BY(mutex_) = State::kStarting;
  std::atomic<uint64_t> calls_ = 0;
  uint64_t streams_ ABSL_GUARDED_BY(mutex_) = 0;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_ADMISSION_H_
