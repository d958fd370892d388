// One try at a call. It waits in short steps, so as to poll its caller.
#ifndef RIF_PROTO_CPP_CALL_ATTEMPT_H_
#define RIF_PROTO_CPP_CALL_ATTEMPT_H_

#include <grpcpp/grpcpp.h>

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

  // Each reply is parsed into `message`, and then `take` is called.
  struct Receiver {
    google::protobuf::MessageLite& message;
    absl::FunctionRef<absl::Status()> take;
  };

  absl::Status Unary(const std::shared_ptr<grpc::Channel>& channel, const char* method,
                     const grpc::ByteBuffer& request, const Receiver& receiver);

  // Holds each reply back until the next arrives, so that a short stream is all or nothing.
  absl::Status Stream(const std::shared_ptr<grpc::Channel>& channel, const char* method,
                      const grpc::ByteBuffer& request, const Receiver& receiver);

 private:
  // Waits for the one pending operation and says whether it succeeded.
  bool Await();
  void PollCaller();
  void StopForCaller(absl::Status status);
  void Stop(absl::Status status);
  absl::Status Outcome();
  absl::Status Deliver(grpc::ByteBuffer& bytes, const Receiver& receiver);
  absl::Status Conclude(grpc::ByteBuffer& last, const Receiver& receiver);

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
