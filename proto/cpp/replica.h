// One of the addresses that a client was given, and which connection to it is fit for a call.
//
// Most faults are met by opening a new connection. That looks the name up afresh, may reach another
// daemon behind a shared address, and leaves out any daemon that is frozen, until it answers.
#ifndef RIF_PROTO_CPP_REPLICA_H_
#define RIF_PROTO_CPP_REPLICA_H_

#include <memory>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "core/base/mutex.h"
#include "proto/cpp/connection.h"
#include "proto/cpp/remote_service.h"

namespace rif {

// Thread-safe.
class Replica {
 public:
  // The best first.
  enum class Standing { kServing, kConnected, kUnknown, kSilent };
  struct Offer {
    std::shared_ptr<Connection> connection;
    Standing standing;
  };

  Replica(Endpoint endpoint, ReplicaEvents events);

  const std::string& address() const { return endpoint_.address; }

  Offer Best();
  // Tells how a try on a connection ended. True if it was turned back before it left, and the next
  // offer may do better.
  bool Ended(const Connection& connection, const absl::Status& status);
  // Sets it aside until it answers.
  void FellSilent(const Connection& connection);

 private:
  void Renew(std::shared_ptr<Connection>& connection, Connection::Takes takes);
  void Report(const absl::Status& state) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const Endpoint endpoint_;
  const ReplicaEvents events_;
  Mutex mutex_;
  std::shared_ptr<Connection> serving_ ABSL_GUARDED_BY(mutex_);
  // While none of its daemons says SERVING. One that drains still takes calls for a while.
  std::shared_ptr<Connection> fallback_ ABSL_GUARDED_BY(mutex_);
  bool silent_ ABSL_GUARDED_BY(mutex_) = false;
  std::optional<bool> reported_up_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rif

#endif  // RIF_PROTO_CPP_REPLICA_H_
