#include "server/daemon/calls/admission.h"

#include "absl/strings/str_cat.h"

namespace rif::server {
namespace {

absl::Status Overloaded(uint64_t limit, const char* what) {
  return absl::ResourceExhaustedError(absl::StrCat("the server is overloaded: it has its limit of ",
                                                   limit, " ", what, "; try again later"));
}

}  // namespace

void Admission::Open() {
  std::lock_guard lock(mutex_);
  if (state_ == State::kStarting) state_ = State::kOpen;
}

bool Admission::Drain(absl::Duration timeout) {
  std::unique_lock lock(mutex_);
  state_ = State::kDraining;
  return idle_.wait_for(lock, absl::ToChronoMilliseconds(timeout), [&] { return calls_ == 0; });
}

absl::Status Admission::Enter(Demand demand) {
  std::lock_guard lock(mutex_);
  if (state_ == State::kStarting)
    return absl::UnavailableError("the server is loading its indexes");
  if (state_ == State::kDraining) return absl::UnavailableError("the server is shutting down");
  if (calls_ >= limits_.calls) return Overloaded(limits_.calls, "calls in progress (--max-calls)");
  if (demand.stream && streams_ >= limits_.streams) {
    return Overloaded(limits_.streams, "streams in progress (--max-streams)");
  }
  if (request_bytes_ + demand.request_bytes > limits_.request_bytes) {
    return Overloaded(limits_.request_bytes, "bytes of requests in progress");
  }
  ++calls_;
  streams_ += demand.stream;
  request_bytes_ += demand.request_bytes;
  return absl::OkStatus();
}

void Admission::Leave(Demand demand) {
  std::lock_guard lock(mutex_);
  streams_ -= demand.stream;
  request_bytes_ -= demand.request_bytes;
  if (--calls_ == 0) idle_.notify_all();
}

struct Turnstile::Waiter {
  std::condition_variable wake;
  bool admitted = false;
};

void Turnstile::Acquire() {
  std::unique_lock lock(mutex_);
  if (free_ > 0) {
    --free_;
    return;
  }
  Waiter waiter;
  queue_.push_back(&waiter);
  waiter.wake.wait(lock, [&] { return waiter.admitted; });
}

void Turnstile::Release() {
  std::lock_guard lock(mutex_);
  if (queue_.empty()) {
    ++free_;
    return;
  }
  queue_.front()->admitted = true;
  queue_.front()->wake.notify_one();
  queue_.pop_front();
}

}  // namespace rif::server
