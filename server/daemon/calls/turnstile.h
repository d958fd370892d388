// Shares the cores among calls. A call computes only while it has a *turn*, and gives that up at a
// checkpoint once it has had its slice. A turn that is kept for too long lapses, and goes to the
// next call all the same, so work without checkpoints can hold no one up.
#ifndef RIF_SERVER_DAEMON_CALLS_TURNSTILE_H_
#define RIF_SERVER_DAEMON_CALLS_TURNSTILE_H_

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <vector>

#include "core/base/mutex.h"

namespace rif::server {

// Thread-safe.
class Turnstile {
 public:
  using Clock = std::chrono::steady_clock;

  // A call's place in the queue, and then its turn.
  class Ticket {
   private:
    friend class Turnstile;

    std::condition_variable wake_;
    bool admitted_ = false;
    bool has_had_turn_ = false;
    Clock::time_point since_;
  };

  Turnstile(uint64_t places, Clock::duration longest_turn);

  // A call's first turn comes before the later turns of others, since most calls need no second.
  void Acquire(Ticket& ticket);
  void Release(Ticket& ticket);

 private:
  void FillPlaces() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const uint64_t places_;
  const Clock::duration longest_turn_;
  Mutex mutex_;
  std::vector<Ticket*> holders_ ABSL_GUARDED_BY(mutex_);
  std::deque<Ticket*> newcomers_ ABSL_GUARDED_BY(mutex_);
  std::deque<Ticket*> returners_ ABSL_GUARDED_BY(mutex_);
  uint64_t turns_ ABSL_GUARDED_BY(mutex_) = 0;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_TURNSTILE_H_
