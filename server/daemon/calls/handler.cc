#include "server/daemon/calls/handler.h"

#include <grpcpp/grpcpp.h>
#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/support/method_handler.h>
#include <grpcpp/support/sync_stream.h>

#include <new>
#include <thread>

#include "absl/time/clock.h"
#include "core/base/strings.h"
#include "proto/cpp/api_level.h"
#include "proto/cpp/reply_names.h"
#include "server/daemon/calls/request_limits.h"
#include "server/daemon/monitoring/log.h"

namespace rif::server {
namespace {

using Wire = grpc::ServerWriter<grpc::ByteBuffer>;

template <typename Response>
uint64_t HitsIn(const Response& reply) {
  if constexpr (requires { reply.vertices(); }) {
    if (!reply.vertices().empty()) return reply.vertices_size();
  }
  if constexpr (requires { reply.hits(); }) return reply.hits().offsets_size();
  return 0;
}

// A message that is parsed into again keeps its strings' memory, which spares an allocation for
// each pattern. It is replaced now and then, since it only ever grows.
template <typename Request>
std::shared_ptr<Request> RequestFor(size_t wire_bytes) {
  constexpr size_t kLargestReused = 1 << 19;
  constexpr size_t kLifetimeBytes = 1 << 23;
  thread_local std::shared_ptr<Request> reused;
  thread_local size_t parsed_bytes = kLifetimeBytes;
  if (wire_bytes > kLargestReused) return std::make_shared<Request>();
  if ((parsed_bytes += wire_bytes) >= kLifetimeBytes) {
    reused = std::make_shared<Request>();
    parsed_bytes = 0;
  }
  return reused;
}

// One call, on the thread that gRPC gave it.
class Exchange {
 public:
  Exchange(const HandlerParts& parts, const char* method, bool stream, grpc::ServerContext& context,
           Wire& wire)
      : parts_(parts), stream_(stream), context_(context), wire_(wire), record_{method} {}

  template <typename Request, typename Response>
  grpc::Status Serve(grpc::ByteBuffer& bytes,
                     absl::Status (QueryService::*method)(const Call&, const Request&,
                                                          Replies<Response>)) {
    return Conclude(Admit(bytes.Length(), [&]() -> absl::Status {
      const std::shared_ptr<Request> storage = RequestFor<Request>(bytes.Length());
      Request& request = *storage;
      absl::Status status = ParseRequest(bytes, parts_.limits, request);
      if (absl::IsInvalidArgument(status)) return Reject(Rejection::kMalformed, status);
      if (status.ok()) status = CheckRequest(request, parts_.limits);
      if (status.ok()) {
        status = (parts_.service.*method)(MakeCall(), request, [&](Response& reply) {
          if constexpr (requires { reply.origin(); }) record_.index = reply.origin().index();
          return Send(reply, HitsIn(reply));
        });
      }
      if (status.ok()) record_.patterns = ItemsIn(request);
      if constexpr (requires { request.target(); }) {
        if (record_.index.empty()) NameIndex(request.target().index());
      }
      return status;
    }));
  }

 private:
  static constexpr absl::Duration kSlice = absl::Milliseconds(1);

  absl::Status Admit(uint64_t request_bytes, absl::FunctionRef<absl::Status()> work) {
    RIF_RETURN_IF_ERROR(Reject(Rejection::kUnauthenticated, parts_.guard.Check(context_)));
    if (context_.client_metadata().count(kLevelHeader) > 0)
      context_.AddInitialMetadata(kLevelHeader, absl::StrCat(kApiLevel));
    const Admission::Demand demand = {stream_, request_bytes};
    if (absl::Status status = parts_.admission.Enter(demand); !status.ok()) {
      return absl::IsUnavailable(status) ? status : Reject(Rejection::kOverload, status);
    }
    BeginTurn();
    absl::Status status;
    try {
      status = work();
    } catch (const std::bad_alloc&) {
      status =
          Reject(Rejection::kOverload, absl::ResourceExhaustedError("the server is out of memory"));
    } catch (const std::system_error& error) {
      status = Reject(Rejection::kOverload, absl::ResourceExhaustedError(error.what()));
    }
    EndTurn();
    parts_.admission.Leave(demand);
    return absl::IsResourceExhausted(status) ? Reject(Rejection::kLimit, status) : status;
  }

  Call MakeCall() {
    const bool endless = context_.deadline() == std::chrono::system_clock::time_point::max();
    return {.deadline = endless ? absl::InfiniteFuture() : absl::FromChrono(context_.deadline()),
            .checkpoint = [this] { return Checkpoint(); },
            .parent = &context_,
            .one_thread = parts_.admission.calls() >= parts_.threads,
            .names_once = stream_ && WantsNamesOnce()};
  }

  bool WantsNamesOnce() const {
    const auto header = context_.client_metadata().find(kNamesHeader);
    return header != context_.client_metadata().end() && header->second == kNamesOnce;
  }

  // From any thread. Once a slice, it lets waiting calls have a turn and asks gRPC for news.
  absl::Status Checkpoint() {
    const absl::Time now = absl::Now();
    if (std::this_thread::get_id() == owner_ && has_turn_ && now >= turn_end_) {
      EndTurn();
      BeginTurn();
    }
    // gRPC lets only a few threads wait on one call.
    if (std::unique_lock lock(poll_mutex_, std::try_to_lock); lock && now >= next_poll_) {
      next_poll_ = now + kSlice;
      if (context_.IsCancelled()) cancelled_ = true;
    }
    return cancelled_ ? absl::CancelledError("the call was cancelled") : absl::OkStatus();
  }

  void BeginTurn() {
    if (parts_.turnstile == nullptr) return;
    parts_.turnstile->Acquire();
    has_turn_ = true;
    turn_end_ = absl::Now() + kSlice;
  }

  void EndTurn() {
    if (std::exchange(has_turn_, false)) parts_.turnstile->Release();
  }

  absl::Status Send(const google::protobuf::MessageLite& reply, uint64_t hits) {
    RIF_RETURN_IF_ERROR(CheckLimit(record_.hits + hits, parts_.limits.hits,
                                   "the number of hits so far", "--max-hits"));
    grpc::Slice slice(reply.ByteSizeLong());
    reply.SerializeWithCachedSizesToArray(const_cast<uint8_t*>(slice.begin()));
    const grpc::ByteBuffer bytes(&slice, 1);
    // A reply that fits HTTP/2's first window can go out with the status, in one packet.
    constexpr size_t kSmallReplyBytes = 32 << 10;
    if (!stream_ && slice.size() <= kSmallReplyBytes) {
      wire_.WriteLast(bytes, {});
    } else {
      EndTurn();
      const absl::Status status = parts_.stalls.Write(context_, [&] { return wire_.Write(bytes); });
      if (!status.ok())
        return absl::IsCancelled(status) ? status : Reject(Rejection::kStalled, status);
      if (stream_) BeginTurn();
    }
    record_.hits += hits;
    record_.response_bytes += slice.size();
    return absl::OkStatus();
  }

  void NameIndex(const std::string& asked) {
    if (const auto served = parts_.catalog.Find(asked); served.ok())
      record_.index = (*served)->name;
  }

  // Counts the first reason only.
  absl::Status Reject(Rejection reason, const absl::Status& status) {
    if (!status.ok() && !std::exchange(rejected_, true)) parts_.metrics.Record(reason);
    return status;
  }

  grpc::Status Conclude(absl::Status status) {
    // gRPC reports an expired call as a cancelled one.
    if (absl::IsCancelled(status) && absl::Now() >= MakeCall().deadline) {
      status = absl::DeadlineExceededError("the deadline has passed");
    }
    record_.code = status.code();
    record_.duration = absl::Now() - start_;
    parts_.metrics.Record(record_);
    if (IsLogged(LogLevel::kDebug)) {
      // The status's message may quote the request.
      Log(LogLevel::kDebug,
          absl::StrCat(record_.method, " on ", Quote(record_.index), " from ", context_.peer(),
                       ": ", absl::StatusCodeToString(record_.code), " after ",
                       absl::ToInt64Microseconds(record_.duration), " us"));
    }
    // Clients refuse trailers above 8 KiB, and escaping may triple the message.
    constexpr size_t kLongestMessage = 2000;
    return {static_cast<grpc::StatusCode>(status.code()),
            std::string(status.message().substr(0, kLongestMessage))};
  }

  const HandlerParts& parts_;
  const bool stream_;
  grpc::ServerContext& context_;
  Wire& wire_;
  CallRecord record_;
  const absl::Time start_ = absl::Now();
  const std::thread::id owner_ = std::this_thread::get_id();
  bool rejected_ = false;
  bool has_turn_ = false;
  absl::Time turn_end_;
  std::mutex poll_mutex_;
  absl::Time next_poll_ = start_ + kSlice;
  std::atomic<bool> cancelled_ = false;
};

// Registers its methods as generated code does, but takes requests unparsed, so that a refused one
// costs nothing. On the wire a unary call is a stream of one reply.
class Handler : public grpc::Service {
 public:
  explicit Handler(const HandlerParts& parts) : parts_(parts) {
#define RIF_ADD_UNARY(Name) Add("/rif.v1.RifService/" #Name, false, &QueryService::Name);
#define RIF_ADD_STREAMING(Name) Add("/rif.v1.RifService/" #Name, true, &QueryService::Name);
    RIF_FOR_EACH_UNARY_RPC(RIF_ADD_UNARY)
    RIF_FOR_EACH_STREAMING_RPC(RIF_ADD_STREAMING)
#undef RIF_ADD_UNARY
#undef RIF_ADD_STREAMING
  }

 private:
  template <typename Method>
  void Add(const char* path, bool stream, Method method) {
    namespace internal = grpc::internal;
    const char* name = std::strrchr(path, '/') + 1;
    const auto serve = [name, stream, method](Handler* self, grpc::ServerContext* context,
                                              const grpc::ByteBuffer* request, Wire* wire) {
      return Exchange(self->parts_, name, stream, *context, *wire)
          .Serve(const_cast<grpc::ByteBuffer&>(*request), method);
    };
    AddMethod(new internal::RpcServiceMethod(
        path, internal::RpcMethod::SERVER_STREAMING,
        new internal::ServerStreamingHandler<Handler, grpc::ByteBuffer, grpc::ByteBuffer>(serve,
                                                                                          this)));
  }

  const HandlerParts parts_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeHandler(const HandlerParts& parts) {
  return std::make_unique<Handler>(parts);
}

}  // namespace rif::server
