#include "proto/cpp/call_attempt.h"

#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/impl/codegen/proto_utils.h>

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

absl::Status CallAttempt::Unary(const std::shared_ptr<grpc::Channel>& channel, const char* method,
                                const grpc::ByteBuffer& request, const Receiver& receiver) {
  grpc::ByteBuffer bytes;
  const auto reader =
      grpc::GenericStub(channel).PrepareUnaryCall(context_.get(), method, request, &queue_);
  reader->StartCall();
  reader->Finish(&bytes, &outcome_, this);
  Await();
  return Conclude(bytes, receiver);
}

absl::Status CallAttempt::Stream(const std::shared_ptr<grpc::Channel>& channel, const char* method,
                                 const grpc::ByteBuffer& request, const Receiver& receiver) {
  namespace internal = grpc::internal;
  const std::unique_ptr<grpc::ClientAsyncReader<grpc::ByteBuffer>> reader(
      internal::ClientAsyncReaderFactory<grpc::ByteBuffer>::Create(
          channel.get(), &queue_, {method, internal::RpcMethod::SERVER_STREAMING}, context_.get(),
          request, /*start=*/true, this));
  grpc::ByteBuffer held;
  const bool started = Await();
  while (started && stopped_.ok()) {
    grpc::ByteBuffer next;
    reader->Read(&next, this);
    if (!Await() || !stopped_.ok()) break;
    if (held.Valid()) StopForCaller(Deliver(held, receiver));
    PollCaller();
    held.Swap(&next);
  }
  reader->Finish(&outcome_, this);
  Await();
  return Conclude(held, receiver);
}

// Left to parse, gRPC would take a reply that it cannot parse for the stream's end.
absl::Status CallAttempt::Deliver(grpc::ByteBuffer& bytes, const Receiver& receiver) {
  final_ = true;
  if (grpc::SerializationTraits<google::protobuf::MessageLite>::Deserialize(&bytes,
                                                                            &receiver.message)
          .ok())
    return receiver.take();
  return absl::InternalError("the server's reply is not a valid " + receiver.message.GetTypeName());
}

absl::Status CallAttempt::Conclude(grpc::ByteBuffer& last, const Receiver& receiver) {
  if (absl::Status status = Outcome(); !status.ok()) return status;
  return last.Valid() ? Deliver(last, receiver) : absl::InternalError("the server sent no reply");
}

}  // namespace rif
