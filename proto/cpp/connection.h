// A channel to a daemon, and whether that still answers.
#ifndef RIF_PROTO_CPP_CONNECTION_H_
#define RIF_PROTO_CPP_CONNECTION_H_

#include <grpcpp/grpcpp.h>

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "absl/time/clock.h"
#include "core/base/mutex.h"
#include "proto/cpp/remote_service.h"

namespace rif {

// Where and how to connect.
struct Endpoint {
  static absl::StatusOr<Endpoint> For(const std::string& address, const ConnectOptions& options);

  std::string address;
  std::shared_ptr<grpc::ChannelCredentials> credentials;
  bool retries;
};

inline constexpr char kHealthCheckMethod[] = "/grpc.health.v1.Health/Check";

// It has a socket of its own for each of the addresses that the endpoint's name has, and spreads
// calls over those that have answered its greeting. Thread-safe.
class Connection {
 public:
  enum class Takes { kServing, kAny };  // Which daemons, by their health.

  Connection(const Endpoint& endpoint, Takes takes);
  ~Connection();

  const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }
  absl::Duration age() const { return absl::Now() - opened_; }
  // These begin to connect, if need be.
  bool ready() const { return channel_->GetState(true) == GRPC_CHANNEL_READY; }
  bool failing() const { return channel_->GetState(true) == GRPC_CHANNEL_TRANSIENT_FAILURE; }

  // For a call that is kept waiting, to call again and again. It sends health checks, which even a
  // busy daemon answers at once, and returns for how long the last has had no answer.
  absl::Duration Silence();

 private:
  struct Probe;

  const std::shared_ptr<grpc::Channel> channel_;
  const absl::Time opened_ = absl::Now();
  Mutex mutex_;
  std::unique_ptr<Probe> probe_ ABSL_GUARDED_BY(mutex_);
  absl::Time probed_ ABSL_GUARDED_BY(mutex_) = absl::InfinitePast();
};

}  // namespace rif

#endif  // RIF_PROTO_CPP_CONNECTION_H_
