#include "server/daemon/calls/handler.h"

#include <grpcpp/grpcpp.h>
#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/support/method_handler.h>
#include <grpcpp/support/sync_stream.h>

#include <algorithm>
#include <new>
#include <optional>

#include "absl/time/clock.h"
#include "core/base/strings.h"
#include "proto/cpp/api_level.h"
#include "proto/cpp/reply_names.h"
#include "proto/cpp/waiting.h"
#include "proto/cpp/wire.h"
#include "server/daemon/calls/pace.h"
#include "server/daemon/calls/request_limits.h"
#include "server/daemon/calls/upload.h"
#include "server/daemon/monitoring/log.h"

namespace rif::server {
namespace {

using Wire = grpc::ServerReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>;

template <typename Response>
uint64_t HitsIn(const Response& reply) {
  if constexpr (requires { reply.vertices(); }) {
    if (!reply.vertices().empty()) return reply.vertices_size();
  }
  if constexpr (requires { reply.hits(); }) return reply.hits().offsets_size();
  if constexpr (requires { reply.matches(); }) return std::ranges::count(reply.matches(), true);
  return 0;
}

// A message that is parsed into again keeps its strings' memory, which spares an allocation for
// each pattern. No call pays for that between calls, so a thread keeps only one, while it is small.
struct SpareRequest {
  static constexpr int64_t kMostBytes = 1 << 19;

  std::unique_ptr<google::protobuf::MessageLite> message;
  int64_t bytes = 0;
};
thread_local SpareRequest spare_request;

template <typename Request>
SpareRequest TakeRequest() {
  if (dynamic_cast<Request*>(spare_request.message.get()) != nullptr)
    return std::exchange(spare_request, {});
  return {std::make_unique<Request>()};
}

// One call, on the thread that gRPC gave it.
class Exchange {
 public:
  Exchange(const HandlerParts& parts, const char* method, bool stream, grpc::ServerContext& context,
           Wire& wire)
      : parts_(parts), stream_(stream), context_(context), wire_(wire), record_{method} {}

  template <typename Request, typename Response>
  grpc::Status Serve(absl::Status (QueryService::*method)(const Call&, const Request&,
                                                          Replies<Response>)) {
    return Conclude(Admit([&](grpc::ByteBuffer& bytes) -> absl::Status {
      SpareRequest storage = TakeRequest<Request>();
      auto& request = static_cast<Request&>(*storage.message);
      absl::Status status = Parse(bytes, storage);
      if (status.ok()) status = CheckRequest(request, parts_.limits);
      if (status.ok()) {
        // gRPC survives no refusal, and a gateway works inside it.
        const ChargeTo call({&memory_, /*refusable=*/!parts_.is_gateway()});
        status = (parts_.service.*method)(MakeCall(), request, [&](Response& reply) {
          if constexpr (requires { reply.origin(); }) record_.index = reply.origin().index();
          return Send(reply, HitsIn(reply));
        });
      }
      if (status.ok()) record_.patterns = ItemsIn(request);
      if constexpr (requires { request.target(); }) {
        if (record_.index.empty()) NameIndex(request.target().index());
      }
      if (storage.bytes <= SpareRequest::kMostBytes) spare_request = std::move(storage);
      return status;
    }));
  }

 private:
  using Work = absl::FunctionRef<absl::Status(grpc::ByteBuffer& request)>;

  absl::Status Admit(Work work) {
    RIF_RETURN_IF_ERROR(Reject(Rejection::kUnauthenticated, parts_.guard.Check(context_)));
    if (context_.client_metadata().count(kLevelHeader) > 0)
      context_.AddInitialMetadata(kLevelHeader, absl::StrCat(kApiLevel));
    const absl::StatusOr<Admission::Place> place = parts_.admission.Enter(stream_);
    if (absl::IsUnavailable(place.status())) return place.status();
    RIF_RETURN_IF_ERROR(Reject(Rejection::kOverload, place.status()));
    absl::Status status;
    try {
      status = ReadAndRun(work);
    } catch (const std::bad_alloc&) {
      status = memory_.status();
      if (status.ok())
        status = Reject(Rejection::kOverload,
                        absl::ResourceExhaustedError("the server is out of memory"));
    } catch (const std::system_error& error) {
      status = Reject(Rejection::kOverload, absl::ResourceExhaustedError(error.what()));
    } catch (const std::exception& error) {
      status = absl::InternalError(error.what());
    }
    pace_.EndTurn();
    if (!absl::IsResourceExhausted(status)) return status;
    const bool shed = !memory_.status().ok() && !memory_.too_large();
    return Reject(shed ? Rejection::kOverload : Rejection::kLimit, status);
  }

  absl::Status ReadAndRun(Work work) {
    grpc::ByteBuffer request;
    grpc::ByteBuffer second;  // Left unread, it would stay in gRPC's buffers for the whole call.
    RIF_RETURN_IF_ERROR(Read(request));
    if (request.Valid()) RIF_RETURN_IF_ERROR(Read(second));
    if (!request.Valid() || second.Valid()) {
      if (context_.IsCancelled()) return absl::CancelledError("the client has gone");
      return Reject(Rejection::kMalformed,
                    absl::InvalidArgumentError(second.Valid() ? "the call has several requests"
                                                              : "the call has no request"));
    }
    pace_.BeginTurn();
    return work(request);
  }

  // Leaves `message` invalid if the client has sent its last.
  absl::Status Read(grpc::ByteBuffer& message) {
    Upload upload(parts_.stalls, context_, memory_,
                  {parts_.limits.request_bytes, "the server's --max-request-bytes"});
    wire_.Read(&message);
    const absl::Status status = upload.Finish(message);
    return upload.stalled() ? Reject(Rejection::kStalled, status) : status;
  }

  absl::Status Parse(grpc::ByteBuffer& bytes, SpareRequest& request) {
    const ChargeTo call({&memory_});
    const size_t wire_bytes = bytes.Length();
    const int64_t held = memory_.held();
    const absl::Status status = ParseRequest(bytes, parts_.limits, pace_, *request.message);
    request.bytes += memory_.held() - held;
    memory_.Credit(wire_bytes);
    return absl::IsInvalidArgument(status) ? Reject(Rejection::kMalformed, status) : status;
  }

  Call MakeCall() {
    const bool endless = context_.deadline() == std::chrono::system_clock::time_point::max();
    return {.deadline = endless ? absl::InfiniteFuture() : absl::FromChrono(context_.deadline()),
            .checkpoint = [this] { return pace_.Checkpoint(); },
            .parent = &context_,
            .one_thread = parts_.admission.calls() >= parts_.threads,
            .names_once = stream_ && Header(kNamesHeader) == kNamesOnce};
  }

  std::string_view Header(const char* name) const {
    const auto header = context_.client_metadata().find(name);
    if (header == context_.client_metadata().end()) return "";
    return {header->second.data(), header->second.size()};
  }

  absl::Status Send(const google::protobuf::MessageLite& reply, uint64_t hits) {
    const ChargeTo nobody({});  // Writing may do the work of other calls.
    RIF_RETURN_IF_ERROR(CheckLimit(record_.hits + hits, parts_.limits.hits,
                                   "the number of hits so far", "--max-hits"));
    const size_t size = reply.ByteSizeLong();
    memory_.Charge(size, /*forced=*/true);
    RIF_RETURN_IF_ERROR(memory_.status());
    const grpc::ByteBuffer bytes = Serialised(reply, size);
    // A reply that fits HTTP/2's first window can go out with the status, in one packet.
    constexpr size_t kSmallReplyBytes = 32 << 10;
    if (!stream_ && size <= kSmallReplyBytes) {
      wire_.WriteLast(bytes, {});
    } else {
      pace_.EndTurn();
      RIF_RETURN_IF_ERROR(WriteAndWait(bytes));
      if (stream_) pace_.BeginTurn();
    }
    memory_.Credit(size);
    record_.hits += hits;
    record_.response_bytes += size;
    return absl::OkStatus();
  }

  absl::Status WriteAndWait(const grpc::ByteBuffer& bytes) {
    std::optional<StallWatch::Wait> wait;
    if (Header(kReaderHeader) != kWatchedReader) wait.emplace(parts_.stalls, context_);
    const bool written = wire_.Write(bytes);
    if (wait) RIF_RETURN_IF_ERROR(Reject(Rejection::kStalled, wait->verdict()));
    return written ? absl::OkStatus() : absl::CancelledError("the client has gone");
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
    if (WasRetried(status)) {
      context_.AddTrailingMetadata(kRetriedTrailer, "1");
      context_.AddTrailingMetadata(kPushbackTrailer, kDoNotRetry);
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
    return ForGrpc(status);
  }

  const HandlerParts& parts_;
  const bool stream_;
  grpc::ServerContext& context_;
  Wire& wire_;
  CallRecord record_;
  const absl::Time start_ = absl::Now();
  bool rejected_ = false;
  CallMemory memory_{parts_.memory};
  Pace pace_{parts_.turnstile, context_, memory_};
};

// Every RPC is served as a stream both ways, which on the wire is the same. So a request is not
// read before its caller is let in, nor parsed before it has a turn.
class MethodHandler : public grpc::internal::MethodHandler {
 public:
  using Serve = grpc::Status (*)(Exchange&);

  MethodHandler(const HandlerParts& parts, const char* name, bool stream, Serve serve)
      : parts_(parts), name_(name), stream_(stream), serve_(serve) {}

  void RunHandler(const HandlerParameter& parameter) override {
    // gRPC waits for the last reply and the status to leave after our function has returned. This
    // override is the only place from which that wait can be watched.
    std::optional<StallWatch::Wait> farewell;
    const auto serve = [this, &farewell](grpc::ServerContext* context, Wire* wire) {
      Exchange exchange(parts_, name_, stream_, *context, *wire);
      grpc::Status status = serve_(exchange);
      farewell.emplace(parts_.stalls, *context);
      return status;
    };
    grpc::internal::TemplatedBidiStreamingHandler<Wire, false>(serve).RunHandler(parameter);
    if (farewell && farewell->stalled()) parts_.metrics.Record(Rejection::kStalled);
  }

 private:
  const HandlerParts& parts_;
  const char* const name_;
  const bool stream_;
  const Serve serve_;
};

class Handler : public grpc::Service {
 public:
  explicit Handler(const HandlerParts& parts) : parts_(parts) {
#define RIF_ADD(Name, stream)              \
  Add("/rif.v1.RifService/" #Name, stream, \
      [](Exchange& call) { return call.Serve(&QueryService::Name); });
#define RIF_ADD_UNARY(Name) RIF_ADD(Name, false)
#define RIF_ADD_STREAMING(Name) RIF_ADD(Name, true)
    RIF_FOR_EACH_UNARY_RPC(RIF_ADD_UNARY)
    RIF_FOR_EACH_STREAMING_RPC(RIF_ADD_STREAMING)
#undef RIF_ADD_UNARY
#undef RIF_ADD_STREAMING
#undef RIF_ADD
  }

 private:
  void Add(const char* path, bool stream, MethodHandler::Serve serve) {
    AddMethod(new grpc::internal::RpcServiceMethod(
        path, grpc::internal::RpcMethod::BIDI_STREAMING,
        new MethodHandler(parts_, std::strrchr(path, '/') + 1, stream, serve)));
  }

  const HandlerParts parts_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeHandler(const HandlerParts& parts) {
  return std::make_unique<Handler>(parts);
}

}  // namespace rif::server
