// What a call does at each checkpoint: it shares the cores, and learns whether to go on.
#ifndef RIF_SERVER_DAEMON_CALLS_PACE_H_
#define RIF_SERVER_DAEMON_CALLS_PACE_H_

#include <grpcpp/server_context.h>

#include <atomic>
#include <thread>

#include "absl/status/status.h"
#include "absl/time/clock.h"
#include "core/base/mutex.h"
#include "server/daemon/calls/memory_budget.h"
#include "server/daemon/calls/turnstile.h"

namespace rif::server {

class Pace {
 public:
  // On the call's own thread. Without a turnstile there are no turns.
  Pace(Turnstile* turnstile, const grpc::ServerContext& context, const CallMemory& memory)
      : turnstile_(turnstile), context_(context), memory_(memory) {}
  ~Pace() { EndTurn(); }

  void BeginTurn();
  void EndTurn();

  // From any thread. Fails once the call is cancelled, or has overdrawn its memory.
  absl::Status Checkpoint();

 private:
  static constexpr absl::Duration kSlice = absl::Milliseconds(1);

  Turnstile* const turnstile_;
  const grpc::ServerContext& context_;
  const CallMemory& memory_;
  const std::thread::id owner_ = std::this_thread::get_id();
  Turnstile::Ticket ticket_;
  bool has_turn_ = false;
  absl::Time turn_end_;
  Mutex poll_mutex_;
  absl::Time next_poll_ ABSL_GUARDED_BY(poll_mutex_) = absl::Now() + kSlice;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_PACE_H_
