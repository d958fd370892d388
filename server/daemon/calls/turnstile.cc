#include "server/daemon/calls/turnstile.h"

#include <utility>

namespace rif::server {

Turnstile::Turnstile(uint64_t places, Clock::duration longest_turn)
    : places_(places), longest_turn_(longest_turn) {}

void Turnstile::Acquire(Ticket& ticket) {
  MutexLock lock(mutex_);
  std::deque<Ticket*>& queue = std::exchange(ticket.has_had_turn_, true) ? returners_ : newcomers_;
  ticket.admitted_ = false;
  queue.push_back(&ticket);
  while (true) {
    std::erase_if(holders_, [lapsed = Clock::now() - longest_turn_](const Ticket* holder) {
      return holder->since_ <= lapsed;
    });
    FillPlaces();
    // Those further back look less often.
    if (ticket.wake_.wait_for(lock, longest_turn_ * queue.size(), [&] { return ticket.admitted_; }))
      return;
  }
}

void Turnstile::Release(Ticket& ticket) {
  const MutexLock lock(mutex_);
  std::erase(holders_, &ticket);
  FillPlaces();
}

void Turnstile::FillPlaces() {
  constexpr uint64_t kTurnsPerReturner = 4;  // However many newcomers there are.
  while (holders_.size() < places_ && !(newcomers_.empty() && returners_.empty())) {
    const bool returner =
        newcomers_.empty() || (!returners_.empty() && ++turns_ % kTurnsPerReturner == 0);
    std::deque<Ticket*>& queue = returner ? returners_ : newcomers_;
    Ticket& next = *holders_.emplace_back(queue.front());
    queue.pop_front();
    next.admitted_ = true;
    next.since_ = Clock::now();
    next.wake_.notify_one();
  }
}

}  // namespace rif::server
