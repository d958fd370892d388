#include "proto/cpp/connection.h"

#include <grpcpp/generic/generic_stub.h>

#include <algorithm>
#include <climits>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "proto/cpp/secrets.h"

namespace rif {
namespace {

// gRPC balances over the addresses of one name, and retries at once on the next of them. It cannot
// move to another name or restart a stream that has begun; RemoteService does those.
std::string ServiceConfig(bool retries, Connection::Takes takes) {
  constexpr char kHealthCheck[] = R"(, "healthCheckConfig": {"serviceName": ""})";
  constexpr char kRetry[] = R"(, "methodConfig": [{
    "name": [{"service": "rif.v1.RifService"}],
    "retryPolicy": {"maxAttempts": 2, "initialBackoff": "0.001s", "maxBackoff": "0.001s",
                    "backoffMultiplier": 1, "retryableStatusCodes": ["UNAVAILABLE"]}}])";
  return absl::StrCat(R"({"loadBalancingConfig": [{"round_robin": {}}])",
                      takes == Connection::Takes::kServing ? kHealthCheck : "",
                      retries ? kRetry : "", "}");
}

absl::StatusOr<std::shared_ptr<grpc::ChannelCredentials>> ChannelCredentialsFor(
    const ConnectOptions& options) {
  if (options.tls_cert_file.empty() != options.tls_key_file.empty()) {
    return absl::InvalidArgumentError("a TLS certificate and its key must be given together");
  }
  if (!options.tls && options.tls_ca_file.empty() && options.tls_cert_file.empty()) {
    return grpc::InsecureChannelCredentials();
  }
  absl::Status status;
  const auto read_pem = [&](const std::string& path) {
    const absl::StatusOr<std::string> pem = ReadPemFile(path);
    status.Update(pem.status());
    return pem.value_or("");
  };
  const grpc::SslCredentialsOptions pem{read_pem(options.tls_ca_file),
                                        read_pem(options.tls_key_file),
                                        read_pem(options.tls_cert_file)};
  if (!status.ok()) return status;
  return grpc::SslCredentials(pem);
}

bool IsOnThisMachine(absl::string_view address) {
  absl::ConsumePrefix(&address, "dns:///");
  return std::ranges::any_of(
      std::initializer_list<const char*>{"localhost:", "127.", "[::1]", "0.0.0.0:", "ipv4:127."},
      [&](const char* prefix) { return absl::StartsWith(address, prefix); });
}

std::shared_ptr<grpc::Channel> OpenChannel(const Endpoint& endpoint, Connection::Takes takes) {
  grpc::ChannelArguments arguments;
  arguments.SetServiceConfigJSON(ServiceConfig(endpoint.retries, takes));
  // Even without retries, a call that no daemon has seen is sent again, for which it must be kept.
  arguments.SetInt(GRPC_ARG_PER_RPC_RETRY_BUFFER_SIZE, INT_MAX);
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, IsOnThisMachine(endpoint.address) ? 0 : 1);
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  // A replica that goes silent, as when its machine loses power, must not keep its calls.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 10'000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 1000);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 500);
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 5000);  // In fact, the time to connect.
  return grpc::CreateCustomChannel(endpoint.address, endpoint.credentials, arguments);
}

}  // namespace

absl::StatusOr<Endpoint> Endpoint::For(const std::string& address, const ConnectOptions& options) {
  if (address.find(':') == std::string::npos || absl::StartsWith(address, "http://") ||
      absl::StartsWith(address, "https://")) {
    return absl::InvalidArgumentError(
        absl::StrCat("the address '", address, "' is neither HOST:PORT nor unix:PATH"));
  }
  const auto credentials = ChannelCredentialsFor(options);
  if (!credentials.ok()) return credentials.status();
  return Endpoint{address, *credentials, options.retries > 0};
}

// A health check in progress. Any outcome will do, since only silence is of interest.
struct Connection::Probe {
  explicit Probe(const std::shared_ptr<grpc::Channel>& channel) {
    const grpc::Slice empty;
    reader = grpc::GenericStub(channel).PrepareUnaryCall(&context, kHealthCheckMethod,
                                                         grpc::ByteBuffer(&empty, 1), &queue);
    reader->StartCall();
    reader->Finish(&reply, &status, this);
  }
  ~Probe() {
    context.TryCancel();
    Await(gpr_inf_future(GPR_CLOCK_MONOTONIC));
  }

  bool Await(gpr_timespec deadline) {
    void* tag = nullptr;
    bool ok = false;
    ended = ended || queue.AsyncNext(&tag, &ok, deadline) == grpc::CompletionQueue::GOT_EVENT;
    return ended;
  }

  grpc::CompletionQueue queue;
  grpc::ClientContext context;
  std::unique_ptr<grpc::GenericClientAsyncResponseReader> reader;
  grpc::ByteBuffer reply;
  grpc::Status status;
  bool ended = false;
};

Connection::Connection(const Endpoint& endpoint, Takes takes)
    : channel_(OpenChannel(endpoint, takes)) {}

Connection::~Connection() = default;

absl::Duration Connection::Silence() {
  // Often, since each check reaches only one of a name's addresses.
  constexpr absl::Duration kProbeInterval = absl::Milliseconds(25);
  const MutexLock lock(mutex_);
  const absl::Time now = absl::Now();
  if (probe_ != nullptr && !probe_->Await(gpr_time_0(GPR_CLOCK_MONOTONIC))) return now - probed_;
  if (now - probed_ >= kProbeInterval) {
    probe_ = std::make_unique<Probe>(channel_);
    probed_ = now;
  }
  return absl::ZeroDuration();
}

}  // namespace rif
