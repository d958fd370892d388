// A QueryService that calls a daemon over gRPC.
#ifndef RIF_PROTO_CPP_REMOTE_SERVICE_H_
#define RIF_PROTO_CPP_REMOTE_SERVICE_H_

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "proto/cpp/query_service.h"

namespace rif {

struct ConnectOptions {
  // Encrypt, trusting the system's authorities. Implied by any of the three files below.
  bool tls = false;
  std::string tls_ca_file = {};    // PEM: the authorities to trust instead.
  std::string tls_cert_file = {};  // PEM: our own certificate, for mutual TLS.
  std::string tls_key_file = {};   // PEM: its private key.
  // A bearer token, or a file whose first line that is not blank or a # comment holds it.
  std::string token = {};
  std::string token_file = {};
  // Further rounds over all replicas after UNAVAILABLE. The pauses between rounds double from
  // 25 ms up to 1 s.
  int retries = 6;
};

// Each replica is HOST:PORT, unix:PATH or any gRPC target, and all serve the same indexes. Calls
// are spread over the healthy addresses of all of them, on connections that belong to this service
// alone and open on first use. A call that fails with UNAVAILABLE is tried again unless some of its
// replies were delivered, so none arrives twice; a stream of one reply is always tried again.
// So is one whose daemon has fallen silent, as soon as another is ready.
// The columns of each reply are checked against each other.
absl::StatusOr<std::unique_ptr<QueryService>> ConnectToService(
    std::span<const std::string> replicas, const ConnectOptions& options = {});

// Each may be empty. They are called from any thread, and must not call the service.
struct ReplicaEvents {
  // A call has found the replica serving, with OK, or has found why it is not.
  std::function<void(const std::string& replica, const absl::Status& state)> changed = nullptr;
  std::function<void(const std::string& replica, absl::StatusCode outcome)> tried = nullptr;
};

// As ConnectToService.
absl::StatusOr<std::unique_ptr<QueryService>> ConnectAndObserve(
    std::span<const std::string> replicas, const ConnectOptions& options,
    const ReplicaEvents& events);

// Asks the standard health service at `address`, once. OK only if it says SERVING.
absl::Status CheckServing(const std::string& address, const ConnectOptions& options,
                          absl::Time deadline);

}  // namespace rif

#endif  // RIF_PROTO_CPP_REMOTE_SERVICE_H_
