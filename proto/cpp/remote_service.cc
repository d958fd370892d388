#include "proto/cpp/remote_service.h"

#include <google/protobuf/wrappers.pb.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "proto/cpp/api_level.h"
#include "proto/cpp/call_attempt.h"
#include "proto/cpp/replica.h"
#include "proto/cpp/reply_check.h"
#include "proto/cpp/reply_names.h"
#include "proto/cpp/secrets.h"
#include "proto/cpp/waiting.h"
#include "proto/cpp/wire.h"

namespace rif {
namespace {

constexpr absl::Duration kFirstRetryPause = absl::Milliseconds(25);
constexpr absl::Duration kLongestRetryPause = absl::Seconds(1);
// A call that has waited so long begins to ask whether its daemon is alive.
constexpr absl::Duration kFirstDoubt = absl::Milliseconds(50);

// It gives up after this much silence, over all of its attempts. With the second that it takes to
// notice, and kBriefRetries, that keeps the manual's bound of 30 seconds.
constexpr absl::Duration kLongestSilence = absl::Milliseconds(26'500);
// After a gateway has tried for this long, another gateway is not asked.
constexpr absl::Duration kBriefRetries = absl::Seconds(2);
// For this long after a call has tried in vain, one that can do without the answer tries only once.
constexpr absl::Duration kKnownLossTime = absl::Seconds(5);

absl::Duration PauseAfter(int round) {
  return std::min(kFirstRetryPause * (1 << std::min(round, 10)), kLongestRetryPause);
}

absl::Duration PausesOf(int rounds) {
  absl::Duration sum;
  for (int round = 0; round < rounds; ++round) sum += PauseAfter(round);
  return sum;
}

// How long a daemon may then stay silent.
absl::Duration PatienceOf(const Call& call) {
  return std::clamp((call.deadline - absl::Now()) / 4, absl::Milliseconds(100), absl::Seconds(1));
}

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

absl::Status PauseBeforeRetry(const Call& call, absl::Duration pause) {
  for (const absl::Time end = absl::Now() + pause; absl::Now() < end;) {
    if (absl::Status status = call.checkpoint ? call.checkpoint() : absl::OkStatus();
        !status.ok()) {
      return status;
    }
    absl::SleepFor(kPollInterval);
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

class RemoteService final : public QueryService {
 public:
  RemoteService(std::vector<Endpoint> endpoints, std::string authorization, int retries,
                const ReplicaEvents& events)
      : authorization_(std::move(authorization)), time_to_retry_(PausesOf(retries)) {
    for (Endpoint& endpoint : endpoints) replicas_.emplace_back(std::move(endpoint), events);
  }

#define RIF_FORWARD_RPC(Name, Receive)                                                          \
  absl::Status Name(const Call& call, const v1::Name##Request& request,                         \
                    Replies<v1::Name##Response> replies) override {                             \
    return Forward(call, "/rif.v1.RifService/" #Name, request, replies, &CallAttempt::Receive); \
  }
#define RIF_FORWARD_UNARY(Name) RIF_FORWARD_RPC(Name, Unary)
#define RIF_FORWARD_STREAMING(Name) RIF_FORWARD_RPC(Name, Stream)
  RIF_FOR_EACH_UNARY_RPC(RIF_FORWARD_UNARY)
  RIF_FOR_EACH_STREAMING_RPC(RIF_FORWARD_STREAMING)
#undef RIF_FORWARD_STREAMING
#undef RIF_FORWARD_UNARY
#undef RIF_FORWARD_RPC

 private:
  using Send = absl::FunctionRef<absl::Status(const Connection&, CallAttempt&)>;
  using Standing = Replica::Standing;

  // A call over all of its attempts.
  struct Errand {
    const Call& call;
    Send send;
    absl::Duration patience;
    // From silent connections. Bounded, lest a long call on a slow network never end.
    size_t moves_left;
    bool final = false;
    absl::Time silent_since = absl::InfiniteFuture();

    bool out_of_patience() const { return absl::Now() - silent_since >= kLongestSilence; }
  };

  using Receive = decltype(&CallAttempt::Unary);

  template <typename Request, typename Response>
  absl::Status Forward(const Call& call, const char* method, const Request& request,
                       Replies<Response> replies, Receive receive) {
    Response reply;
    const auto take = [&] {
      const absl::Status status = CheckReply(request, reply);
      return status.ok() ? replies(reply) : status;
    };
    return Exchange(call, method, request, LevelOf(request), receive, {reply, take});
  }

  absl::Status Exchange(const Call& call, const char* method,
                        const google::protobuf::MessageLite& request, int level, Receive receive,
                        const CallAttempt::Receiver& receiver) {
    const grpc::ByteBuffer bytes = Serialised(request);
    if (!call.token.empty() && !IsValidToken({call.token.data(), call.token.size()}))
      return absl::UnauthenticatedError("the token is not printable ASCII");
    const std::string authorization =
        call.token.empty() ? authorization_ : "Bearer " + std::string(call.token);
    absl::Status outcome = Retry(call, [&](const Connection& connection, CallAttempt& attempt) {
      grpc::ClientContext& context = attempt.context();
      if (!authorization.empty()) context.AddMetadata("authorization", authorization);
      if (call.names_once) context.AddMetadata(kNamesHeader, kNamesOnce);
      if (call.watches_reader) context.AddMetadata(kReaderHeader, kWatchedReader);
      if (level > 1) context.AddMetadata(kLevelHeader, absl::StrCat(level));
      const auto take = [&] {
        const absl::Status status = CheckLevel(level, context);
        return status.ok() ? receiver.take() : status;
      };
      return (attempt.*receive)(connection.channel(), method, bytes, {receiver.message, take});
    });
    if (!absl::IsUnimplemented(outcome) || !outcome.message().empty()) return outcome;
    return absl::UnimplementedError("the server is too old for this query; upgrade rifd");
  }

  absl::Status Retry(const Call& call, Send send) {
    Errand errand = {call, send, PatienceOf(call), replicas_.size() + 1};
    const absl::Time last_round =
        call.dispensable ? absl::Now() + (call.deadline - absl::Now()) / 2 : call.deadline;
    const bool known_lost =
        call.dispensable && absl::Now() - absl::FromUnixNanos(lost_at_) < kKnownLossTime;
    absl::Duration paused;
    absl::Duration retried_elsewhere;
    for (int round = 0;; ++round) {
      std::string failures;
      bool all_silent = true;
      for (Replica* replica : InOrderOfStanding()) {
        const absl::Time began = absl::Now();
        absl::Status status = TryAt(*replica, errand);
        if (status.ok() && known_lost) lost_at_ = 0;
        if (!absl::IsUnavailable(status) || errand.final) return status;
        absl::StrAppend(&failures, failures.empty() ? "" : "; ", replica->address(),
                        " is unavailable: ", status.message());
        all_silent = all_silent && replica->Best().standing == Standing::kSilent;
        if (WasRetried(status)) retried_elsewhere += absl::Now() - began;
        if (retried_elsewhere >= kBriefRetries) break;
      }
      const absl::Duration pause = PauseAfter(round);
      if (known_lost || paused + retried_elsewhere >= time_to_retry_ ||
          absl::Now() + pause >= last_round ||
          (all_silent && (call.dispensable || errand.out_of_patience()))) {
        lost_at_ = absl::GetCurrentTimeNanos();
        return MarkedAsRetried(absl::UnavailableError(failures));
      }
      if (absl::Status status = PauseBeforeRetry(call, pause); !status.ok()) return status;
      paused += pause;
    }
  }

  // Equals take turns at being first.
  std::vector<Replica*> InOrderOfStanding() {
    if (replicas_.size() == 1) return {&replicas_.front()};
    std::vector<std::pair<Standing, Replica*>> ranked;
    for (size_t i = 0, turn = next_turn_++; i < replicas_.size(); ++i) {
      Replica& replica = replicas_[(turn + i) % replicas_.size()];
      ranked.emplace_back(replica.Best().standing, &replica);
    }
    std::ranges::stable_sort(ranked, {}, [](const auto& entry) { return entry.first; });
    std::vector<Replica*> order;
    order.reserve(ranked.size());
    for (const auto& [standing, replica] : ranked) order.push_back(replica);
    return order;
  }

  absl::Status TryAt(Replica& replica, Errand& errand) {
    for (bool first = true;; first = false) {
      const Replica::Offer offer = replica.Best();
      const bool left_out = offer.standing == Standing::kSilent &&
                            (errand.call.dispensable || errand.out_of_patience());
      bool moved = false;
      absl::Status status = left_out ? Silent() : TryOn(replica, offer, errand, moved);
      const bool turned_back = replica.Ended(*offer.connection, status);
      if (!absl::IsUnavailable(status) || errand.final) return status;
      const bool again =
          moved ? replica.Best().standing <= Standing::kConnected : turned_back && first;
      if (!again) return status;
    }
  }

  // Gives a silent connection up, with `moved`, once another is ready.
  absl::Status TryOn(Replica& replica, const Replica::Offer& offer, Errand& errand, bool& moved) {
    Connection& connection = *offer.connection;
    bool sent = offer.standing <= Standing::kConnected;
    CallAttempt attempt(errand.call, [&](absl::Duration waited) {
      sent = sent || connection.ready();
      if (waited < kFirstDoubt) return absl::OkStatus();
      const bool silent = connection.Silence() >= errand.patience;
      if (silent) {
        replica.FellSilent(connection);
        errand.silent_since = std::min(errand.silent_since, absl::Now());
        if (errand.out_of_patience()) return Silent();
      } else if (connection.ready()) {
        errand.silent_since = absl::InfiniteFuture();
      }
      if (attempt.final() || (sent && !silent)) return absl::OkStatus();
      moved = errand.moves_left > 0 && HasReadyOtherThan(connection);
      errand.moves_left -= moved;
      return moved || (silent && errand.call.dispensable) ? Silent() : absl::OkStatus();
    });
    absl::Status status = errand.send(connection, attempt);
    errand.final = attempt.final();
    return status;
  }

  bool HasReadyOtherThan(const Connection& connection) {
    return std::ranges::any_of(replicas_, [&](Replica& replica) {
      const Replica::Offer offer = replica.Best();
      return offer.standing <= Standing::kConnected && offer.connection.get() != &connection;
    });
  }

  static absl::Status Silent() { return absl::UnavailableError("it does not answer"); }

  std::deque<Replica> replicas_;
  const std::string authorization_;
  const absl::Duration time_to_retry_;
  std::atomic<int64_t> lost_at_ = 0;  // When a call last gave up, in Unix nanoseconds.
  std::atomic<size_t> next_turn_ = 0;
};

}  // namespace

absl::StatusOr<std::unique_ptr<QueryService>> ConnectToService(
    std::span<const std::string> replicas, const ConnectOptions& options) {
  return ConnectAndObserve(replicas, options, {});
}

absl::StatusOr<std::unique_ptr<QueryService>> ConnectAndObserve(
    std::span<const std::string> replicas, const ConnectOptions& options,
    const ReplicaEvents& events) {
  if (replicas.empty()) return absl::InvalidArgumentError("no server address was given");
  absl::StatusOr<std::string> authorization = Authorization(options);
  if (!authorization.ok()) return authorization.status();
  std::vector<Endpoint> endpoints;
  for (const std::string& address : replicas) {
    absl::StatusOr<Endpoint> endpoint = Endpoint::For(address, options);
    if (!endpoint.ok()) return endpoint.status();
    endpoints.push_back(*std::move(endpoint));
  }
  return std::make_unique<RemoteService>(std::move(endpoints), *std::move(authorization),
                                         options.retries, events);
}

absl::Status CheckServing(const std::string& address, const ConnectOptions& options,
                          absl::Time deadline) {
  const absl::StatusOr<Endpoint> endpoint = Endpoint::For(address, options);
  if (!endpoint.ok()) return endpoint.status();
  // On the wire, grpc.health.v1's request and reply are a string and an integer in field 1.
  constexpr int kServing = 1;
  const Connection connection(*endpoint, Connection::Takes::kAny);
  const Call call{.deadline = deadline, .checkpoint = nullptr};
  google::protobuf::Int32Value reply;
  const auto take = [&] {
    return reply.value() == kServing ? absl::OkStatus()
                                     : absl::UnavailableError(address + " is NOT_SERVING");
  };
  return CallAttempt(call).Unary(connection.channel(), kHealthCheckMethod,
                                 Serialised(google::protobuf::StringValue()), {reply, take});
}

}  // namespace rif
