#include "proto/cpp/remote_service.h"

#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>

#include <algorithm>
#include <atomic>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/time/clock.h"
#include "proto/cpp/api_level.h"
#include "proto/cpp/reply_check.h"
#include "proto/cpp/reply_names.h"
#include "proto/cpp/secrets.h"
#include "rif/v1/rif.grpc.pb.h"

namespace rif {
namespace {

constexpr absl::Duration kCheckpointInterval = absl::Milliseconds(5);
constexpr absl::Duration kFirstRetryPause = absl::Milliseconds(25);
constexpr absl::Duration kLongestRetryPause = absl::Seconds(1);

// gRPC balances over the healthy addresses of one name, and retries at once on the next of them.
// It cannot move to another name or restart a stream that has begun; RemoteService does those.
constexpr char kBalancingConfig[] = R"({
  "loadBalancingConfig": [{"round_robin": {}}],
  "healthCheckConfig": {"serviceName": ""},
  "methodConfig": [{
    "name": [{"service": "rif.v1.RifService"}],
    "retryPolicy": {"maxAttempts": 2, "initialBackoff": "0.001s", "maxBackoff": "0.001s",
                    "backoffMultiplier": 1, "retryableStatusCodes": ["UNAVAILABLE"]}}]})";

// The value of the authorization header, or nothing.
absl::StatusOr<std::string> Authorization(const ConnectOptions& options) {
  if (!options.token_file.empty()) {
    const auto tokens = ReadTokenFile(options.token_file);
    if (!tokens.ok()) return tokens.status();
    return "Bearer " + tokens->front();
  }
  if (options.token.empty()) return std::string();
  const absl::string_view token = absl::StripAsciiWhitespace(options.token);
  if (IsValidToken(token)) return absl::StrCat("Bearer ", token);
  return absl::InvalidArgumentError("the token is blank or not printable ASCII");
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

absl::StatusOr<std::shared_ptr<grpc::Channel>> OpenChannel(const std::string& address,
                                                           const ConnectOptions& options,
                                                           grpc::ChannelArguments arguments) {
  if (address.find(':') == std::string::npos || absl::StartsWith(address, "http://") ||
      absl::StartsWith(address, "https://")) {
    return absl::InvalidArgumentError(
        absl::StrCat("the address '", address, "' is neither HOST:PORT nor unix:PATH"));
  }
  const auto credentials = ChannelCredentialsFor(options);
  if (!credentials.ok()) return credentials.status();
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, IsOnThisMachine(address) ? 0 : 1);
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  // A replica that goes silent, as when its machine loses power, must not keep its calls.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 10'000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 1000);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 500);
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 5000);  // In fact, the time to connect.
  return grpc::CreateCustomChannel(address, *credentials, arguments);
}

// One try at a call. It waits in short steps, so as to poll the caller's checkpoint.
class CallAttempt {
 public:
  CallAttempt(const Call& call, const std::string& authorization)
      : call_(call),
        context_(call.parent == nullptr ? std::make_unique<grpc::ClientContext>()
                                        : grpc::ClientContext::FromServerContext(*call.parent)) {
    if (call.deadline != absl::InfiniteFuture()) {
      context_->set_deadline(absl::ToChronoTime(call.deadline));
    }
    if (!authorization.empty()) context_->AddMetadata("authorization", authorization);
    if (call.names_once) context_->AddMetadata(kNamesHeader, kNamesOnce);
  }

  grpc::ClientContext* context() { return context_.get(); }
  grpc::CompletionQueue* queue() { return &queue_; }
  bool delivered() const { return delivered_; }

  template <typename Response>
  absl::Status Receive(grpc::ClientAsyncResponseReader<Response>& reader,
                       Replies<Response> replies) {
    Response response;
    reader.StartCall();
    reader.Finish(&response, &outcome_, this);
    Await();
    return Conclude(&response, replies);
  }

  // Holds each reply back until the next arrives, so that a short stream is all or nothing.
  template <typename Response>
  absl::Status Receive(grpc::ClientAsyncReader<Response>& reader, Replies<Response> replies) {
    Response buffers[2];
    Response* held = nullptr;
    reader.StartCall(this);
    const bool started = Await();
    while (started && stopped_.ok()) {
      Response* next = &buffers[held == &buffers[0] ? 1 : 0];
      reader.Read(next, this);
      if (!Await() || !stopped_.ok()) break;
      if (held != nullptr) {
        delivered_ = true;
        StopOnError(replies(*held));
        if (stopped_.ok() && call_.checkpoint) StopOnError(call_.checkpoint());
      }
      held = next;
    }
    reader.Finish(&outcome_, this);
    Await();
    return Conclude(held, replies);
  }

 private:
  // Waits for the one pending operation and says whether it succeeded.
  bool Await() {
    void* tag = nullptr;
    bool ok = false;
    while (call_.checkpoint && stopped_.ok()) {
      const auto until = absl::ToChronoTime(absl::Now() + kCheckpointInterval);
      if (queue_.AsyncNext(&tag, &ok, until) == grpc::CompletionQueue::GOT_EVENT) return ok;
      StopOnError(call_.checkpoint());
    }
    return queue_.Next(&tag, &ok) && ok;
  }

  void StopOnError(absl::Status status) {
    if (status.ok()) return;
    stopped_ = std::move(status);
    delivered_ = true;  // The caller's own error is never a reason to try again.
    context_->TryCancel();
  }

  template <typename Response>
  absl::Status Conclude(Response* last, Replies<Response> replies) {
    if (!stopped_.ok()) return stopped_;
    // A server that is shutting down cancels the calls that it has not begun.
    if (outcome_.error_code() == grpc::StatusCode::CANCELLED && call_.checkpoint) {
      StopOnError(call_.checkpoint());
      if (!stopped_.ok()) return stopped_;
    }
    if (outcome_.error_code() == grpc::StatusCode::CANCELLED) {
      return absl::UnavailableError("the server cancelled the call");
    }
    if (!outcome_.ok()) {
      return {static_cast<absl::StatusCode>(outcome_.error_code()), outcome_.error_message()};
    }
    delivered_ = true;
    return last == nullptr ? absl::InternalError("the server sent no reply") : replies(*last);
  }

  const Call& call_;
  grpc::CompletionQueue queue_;
  std::unique_ptr<grpc::ClientContext> context_;
  grpc::Status outcome_;
  absl::Status stopped_;
  bool delivered_ = false;
};

absl::Status PauseBeforeRetry(const Call& call, absl::Duration pause) {
  for (const absl::Time end = absl::Now() + pause; absl::Now() < end;) {
    if (absl::Status status = call.checkpoint ? call.checkpoint() : absl::OkStatus();
        !status.ok()) {
      return status;
    }
    absl::SleepFor(kCheckpointInterval);
  }
  return absl::OkStatus();
}

absl::Status CheckLevel(int needed, const grpc::ClientContext& context) {
  if (needed == 1) return absl::OkStatus();
  const auto& metadata = context.GetServerInitialMetadata();
  const auto header = metadata.find(kLevelHeader);
  int level = 1;
  if (header != metadata.end() &&
      absl::SimpleAtoi({header->second.data(), header->second.size()}, &level) && level >= needed)
    return absl::OkStatus();
  return absl::UnimplementedError(
      "the server is too old for an option of this request, and would ignore it; upgrade rifd");
}

struct ReplicaChannel {
  std::string address;
  std::shared_ptr<grpc::Channel> channel;
  std::unique_ptr<v1::RifService::Stub> stub;
};

class RemoteService final : public QueryService {
 public:
  RemoteService(std::vector<ReplicaChannel> replicas, std::string authorization, int retries)
      : replicas_(std::move(replicas)),
        authorization_(std::move(authorization)),
        retries_(retries) {}

#define RIF_FORWARD_RPC(Name)                                                          \
  absl::Status Name(const Call& call, const v1::Name##Request& request,                \
                    Replies<v1::Name##Response> replies) override {                    \
    return Forward(call, request, replies, &v1::RifService::Stub::PrepareAsync##Name); \
  }
  RIF_FOR_EACH_RPC(RIF_FORWARD_RPC)
#undef RIF_FORWARD_RPC

 private:
  template <typename Request, typename Response, typename Prepare>
  absl::Status Forward(const Call& call, const Request& request, Replies<Response> replies,
                       Prepare prepare) {
    const int level = LevelOf(request);
    return Retry(call, [&](v1::RifService::Stub& stub, CallAttempt& attempt) {
      if (level > 1) attempt.context()->AddMetadata(kLevelHeader, absl::StrCat(level));
      return attempt.Receive<Response>(
          *(stub.*prepare)(attempt.context(), request, attempt.queue()), [&](Response& reply) {
            absl::Status status = CheckLevel(level, *attempt.context());
            if (status.ok()) status = CheckReply(request, reply);
            return status.ok() ? replies(reply) : status;
          });
    });
  }

  // The next replica in turn that is connected, if any is.
  size_t ChooseReplica() {
    const size_t turn = next_turn_++;
    for (size_t i = 0; replicas_.size() > 1 && i < replicas_.size(); ++i) {
      const size_t replica = (turn + i) % replicas_.size();
      if (replicas_[replica].channel->GetState(true) == GRPC_CHANNEL_READY) return replica;
    }
    return turn % replicas_.size();
  }

  absl::Status Retry(const Call& call,
                     absl::FunctionRef<absl::Status(v1::RifService::Stub&, CallAttempt&)> send) {
    absl::Duration pause = kFirstRetryPause;
    for (int round = 0;; ++round) {
      std::string failures;
      const size_t first = ChooseReplica();
      for (size_t i = 0; i < replicas_.size(); ++i) {
        const ReplicaChannel& replica = replicas_[(first + i) % replicas_.size()];
        CallAttempt attempt(call, authorization_);
        absl::Status status = send(*replica.stub, attempt);
        if (!absl::IsUnavailable(status) || attempt.delivered()) return status;
        absl::StrAppend(&failures, i == 0 ? "" : "; ", replica.address,
                        " is unavailable: ", status.message());
      }
      if (round >= retries_ || absl::Now() + pause >= call.deadline) {
        return absl::UnavailableError(failures);
      }
      if (absl::Status status = PauseBeforeRetry(call, pause); !status.ok()) return status;
      pause = std::min(pause * 2, kLongestRetryPause);
    }
  }

  const std::vector<ReplicaChannel> replicas_;
  const std::string authorization_;
  const int retries_;
  std::atomic<size_t> next_turn_ = 0;
};

}  // namespace

absl::StatusOr<std::unique_ptr<QueryService>> ConnectToService(
    std::span<const std::string> replicas, const ConnectOptions& options) {
  if (replicas.empty()) return absl::InvalidArgumentError("no server address was given");
  absl::StatusOr<std::string> authorization = Authorization(options);
  if (!authorization.ok()) return authorization.status();
  grpc::ChannelArguments arguments;
  arguments.SetServiceConfigJSON(kBalancingConfig);
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, options.retries > 0 ? 1 : 0);
  std::vector<ReplicaChannel> channels;
  for (const std::string& address : replicas) {
    const auto channel = OpenChannel(address, options, arguments);
    if (!channel.ok()) return channel.status();
    channels.push_back({address, *channel, v1::RifService::NewStub(*channel)});
  }
  return std::make_unique<RemoteService>(std::move(channels), *std::move(authorization),
                                         options.retries);
}

absl::Status CheckServing(const std::string& address, const ConnectOptions& options,
                          absl::Time deadline) {
  const auto channel = OpenChannel(address, options, {});
  if (!channel.ok()) return channel.status();
  // On the wire, grpc.health.v1's request and reply are a string and an integer in field 1.
  using Reply = google::protobuf::Int32Value;
  constexpr int kServing = 1;
  grpc::TemplatedGenericStub<google::protobuf::StringValue, Reply> stub(*channel);
  const Call call{.deadline = deadline, .checkpoint = nullptr};
  CallAttempt attempt(call, "");
  return attempt.Receive<Reply>(
      *stub.PrepareUnaryCall(attempt.context(), "/grpc.health.v1.Health/Check", {},
                             attempt.queue()),
      [&](const Reply& reply) {
        return reply.value() == kServing ? absl::OkStatus()
                                         : absl::UnavailableError(address + " is NOT_SERVING");
      });
}

}  // namespace rif
