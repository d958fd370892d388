#include "server/daemon/calls/pace.h"

#include <utility>

#include "core/base/status_macros.h"

namespace rif::server {

void Pace::BeginTurn() {
  if (turnstile_ == nullptr) return;
  turnstile_->Acquire(ticket_);
  has_turn_ = true;
  turn_end_ = absl::Now() + kSlice;
}

void Pace::EndTurn() {
  if (std::exchange(has_turn_, false)) turnstile_->Release(ticket_);
}

absl::Status Pace::Checkpoint() {
  RIF_RETURN_IF_ERROR(memory_.status());
  const absl::Time now = absl::Now();
  if (std::this_thread::get_id() == owner_ && has_turn_ && now >= turn_end_) {
    EndTurn();
    BeginTurn();
  }
  // gRPC lets only a few threads wait on one call.
  if (poll_mutex_.try_lock()) {
    const MutexLock lock(poll_mutex_, std::adopt_lock);
    if (now >= next_poll_) {
      next_poll_ = now + kSlice;
      const ChargeTo nobody({});  // Asking may do the work of other calls.
      if (context_.IsCancelled()) cancelled_ = true;
    }
  }
  return cancelled_ ? absl::CancelledError("the call was cancelled") : absl::OkStatus();
}

}  // namespace rif::server
