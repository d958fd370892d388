#include "proto/cpp/call_attempt.h"

#include <utility>

#include "absl/time/clock.h"
#include "proto/cpp/waiting.h"

namespace rif {

CallAttempt::CallAttempt(const Call& call, Watch watch)
    : call_(call),
      watch_(std::move(watch)),
      context_(call.parent == nullptr ? std::make_unique<grpc::ClientContext>()
                                      : grpc::ClientContext::FromServerContext(*call.parent)) {
  if (call.deadline != absl::InfiniteFuture())
    context_->set_deadline(absl::ToChronoTime(call.deadline));
}

bool CallAttempt::Await() {
  void* tag = nullptr;
  bool ok = false;
  for (const absl::Time start = absl::Now(); stopped_.ok();) {
    const auto until = absl::ToChronoTime(absl::Now() + kPollInterval);
    if (queue_.AsyncNext(&tag, &ok, until) == grpc::CompletionQueue::GOT_EVENT) return ok;
    PollCaller();
    if (watch_ && stopped_.ok()) Stop(watch_(absl::Now() - start));
  }
  return queue_.Next(&tag, &ok) && ok;
}

void CallAttempt::PollCaller() {
  if (call_.checkpoint && stopped_.ok()) StopForCaller(call_.checkpoint());
}

void CallAttempt::StopForCaller(absl::Status status) {
  final_ = final_ || !status.ok();
  Stop(std::move(status));
}

void CallAttempt::Stop(absl::Status status) {
  if (status.ok()) return;
  stopped_ = std::move(status);
  context_->TryCancel();
}

absl::Status CallAttempt::Outcome() {
  // A server that is shutting down cancels the calls that it has not begun.
  const bool cancelled = outcome_.error_code() == grpc::StatusCode::CANCELLED;
  if (cancelled) PollCaller();
  if (!stopped_.ok()) return stopped_;
  if (cancelled) return absl::UnavailableError("the server cancelled the call");
  absl::Status status(static_cast<absl::StatusCode>(outcome_.error_code()),
                      outcome_.error_message());
  const bool retried = absl::IsUnavailable(status) &&
                       context_->GetServerTrailingMetadata().count(kRetriedTrailer) > 0;
  return retried ? MarkedAsRetried(std::move(status)) : status;
}

}  // namespace rif
