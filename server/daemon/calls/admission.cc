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
  const MutexLock lock(mutex_);
  if (state_ == State::kStarting) state_ = State::kOpen;
}

bool Admission::Drain(absl::Duration timeout) {
  MutexLock lock(mutex_);
  state_ = State::kDraining;
  return idle_.wait_for(lock, absl::ToChronoMilliseconds(timeout), [&] { return calls_ == 0; });
}

absl::StatusOr<Admission::Place> Admission::Enter(bool stream) {
  const MutexLock lock(mutex_);
  if (state_ == State::kStarting)
    return absl::UnavailableError("the server is loading its indexes");
  if (state_ == State::kDraining) return absl::UnavailableError("the server is shutting down");
  if (calls_ >= limits_.calls) return Overloaded(limits_.calls, "calls in progress (--max-calls)");
  if (stream && streams_ >= limits_.streams) {
    return Overloaded(limits_.streams, "streams in progress (--max-streams)");
  }
  ++calls_;
  streams_ += stream;
  return Place(this, {stream});
}

void Admission::Leave::operator()(Admission* admission) const {
  const MutexLock lock(admission->mutex_);
  admission->streams_ -= stream;
  if (--admission->calls_ == 0) admission->idle_.notify_all();
}

}  // namespace rif::server
