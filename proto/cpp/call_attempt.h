// One try at a call. It waits in short steps, so as to poll its caller.
#ifndef RIF_PROTO_CPP_CALL_ATTEMPT_H_
#define RIF_PROTO_CPP_CALL_ATTEMPT_H_

#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include <functional>
#include <memory>
#include <string>

#include "absl/status/status.h"
#include "proto/cpp/query_service.h"

namespace rif {

class CallAttempt {
 public:
  // Polled while the server keeps it waiting, with the time so far. An error ends the attempt.
  using Watch = std::function<absl::Status(absl::Duration waited)>;

  explicit CallAttempt(const Call& call, Watch watch = nullptr);

  grpc::ClientContext& context() { return *context_; }
  // Whether the call must not be tried again: the caller has had a reply, or has ended it.
  bool final() const { return final_; }

  template <typename Response>
  absl::Status Unary(const std::shared_ptr<grpc::Channel>& channel, const char* method,
                     const grpc::ByteBuffer& request, Replies<Response> replies) {
    grpc::ByteBuffer bytes;
    const auto reader =
        grpc::GenericStub(channel).PrepareUnaryCall(context_.get(), method, request, &queue_);
    reader->StartCall();
    reader->Finish(&bytes, &outcome_, this);
    Await();
    return Conclude(bytes, replies);
  }

  // Holds each reply back until the next arrives, so that a short stream is all or nothing.
  template <typename Response>
  absl::Status Stream(const std::shared_ptr<grpc::Channel>& channel, const char* method,
                      const grpc::ByteBuffer& request, Replies<Response> replies) {
    namespace internal = grpc::internal;
    const std::unique_ptr<grpc::ClientAsyncReader<grpc::ByteBuffer>> reader(
        internal::ClientAsyncReaderFactory<grpc::ByteBuffer>::Create(
            channel.get(), &queue_, {method, internal::RpcMethod::SERVER_STREAMING}, context_.get(),
            request, /*start=*/true, this));
    Response reply;
    grpc::ByteBuffer held;
    const bool started = Await();
    while (started && stopped_.ok()) {
      grpc::ByteBuffer next;
      reader->Read(&next, this);
      if (!Await() || !stopped_.ok()) break;
      if (held.Valid()) StopForCaller(Deliver(held, reply, replies));
      PollCaller();
      held.Swap(&next);
    }
    reader->Finish(&outcome_, this);
    Await();
    return Conclude(held, replies, std::move(reply));
  }

 private:
  // Waits for the one pending operation and says whether it succeeded.
  bool Await();
  void PollCaller();
  void StopForCaller(absl::Status status);
  void Stop(absl::Status status);
  absl::Status Outcome();

  // Left to parse, gRPC would take a reply that it cannot parse for the stream's end.
  template <typename Response>
  absl::Status Deliver(grpc::ByteBuffer& bytes, Response& reply, Replies<Response> replies) {
    final_ = true;
    if (grpc::SerializationTraits<Response>::Deserialize(&bytes, &reply).ok())
      return replies(reply);
    return absl::InternalError("the server's reply is not a valid " + reply.GetTypeName());
  }

  template <typename Response>
  absl::Status Conclude(grpc::ByteBuffer& last, Replies<Response> replies, Response reply = {}) {
    if (absl::Status status = Outcome(); !status.ok()) return status;
    return last.Valid() ? Deliver(last, reply, replies)
                        : absl::InternalError("the server sent no reply");
  }

  const Call& call_;
  const Watch watch_;
  grpc::CompletionQueue queue_;
  const std::unique_ptr<grpc::ClientContext> context_;
  grpc::Status outcome_;
  absl::Status stopped_;
  bool final_ = false;
};

inline constexpr absl::Duration kPollInterval = absl::Milliseconds(5);

}  // namespace rif

#endif  // RIF_PROTO_CPP_CALL_ATTEMPT_H_
