// Who may call: TLS, client certificates and bearer tokens.
#ifndef RIF_SERVER_DAEMON_CALLS_GUARD_H_
#define RIF_SERVER_DAEMON_CALLS_GUARD_H_

#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_context.h>

#include <array>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "core/base/mutex.h"
#include "server/daemon/settings.h"

namespace rif::server {

// Thread-safe.
class Guard {
 public:
  explicit Guard(Security security) : security_(std::move(security)) {}

  // A client without a certificate may connect, for the sake of health probes; Check refuses it.
  absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> Credentials() const;

  // Reads the token file, if there is one. On failure the old tokens stay.
  // An empty file is a slip at the start, but later it withdraws the last token.
  absl::Status LoadTokens(bool may_be_none);

  // Unauthenticated unless the caller has all that is required.
  absl::Status Check(const grpc::ServerContextBase& context) const;

 private:
  // Comparing digests hides a token's length as well as its content.
  using Digest = std::array<unsigned char, 32>;

  const Security security_;
  mutable Mutex mutex_;
  std::vector<Digest> tokens_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_GUARD_H_
