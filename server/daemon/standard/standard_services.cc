#include "server/daemon/standard/standard_services.h"

#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/impl/codegen/server_callback_handlers.h>
#include <grpcpp/impl/server_initializer.h>
#include <grpcpp/impl/service_type.h>

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "grpc/health/v1/health.pb.h"
#include "proto/cpp/wire.h"
#include "server/daemon/calls/upload.h"
#include "server/daemon/standard/reflection.h"

namespace rif::server {
namespace {

using grpc::health::v1::HealthCheckRequest;
using grpc::health::v1::HealthCheckResponse;
using grpc::reflection::v1::ServerReflectionRequest;
using Reactor = grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>;

class Refusal : public Reactor {
 public:
  explicit Refusal(const absl::Status& status) { Finish(ForGrpc(status)); }
  void OnDone() override { delete this; }
};

// Registers a service after the builder has chosen who polls the sockets. If it saw one with
// callbacks, it would leave that to their threads, and every query would pay for a change of
// thread.
class LateService : public grpc::ServerBuilderOption {
 public:
  explicit LateService(std::shared_ptr<grpc::Service> service) : service_(std::move(service)) {}

  void UpdateArguments(grpc::ChannelArguments* /*arguments*/) override {}
  void UpdatePlugins(std::vector<std::unique_ptr<grpc::ServerBuilderPlugin>>* plugins) override {
    plugins->push_back(std::make_unique<Plugin>(service_));
  }

 private:
  struct Plugin : grpc::ServerBuilderPlugin {
    explicit Plugin(std::shared_ptr<grpc::Service> late) : service(std::move(late)) {}

    std::string name() override { return "late service"; }
    void InitServer(grpc::ServerInitializer* server) override { server->RegisterService(service); }
    void Finish(grpc::ServerInitializer* /*server*/) override {}
    void ChangeArguments(const std::string& /*name*/, void* /*value*/) override {}

    std::shared_ptr<grpc::Service> service;
  };

  std::shared_ptr<grpc::Service> service_;
};

}  // namespace

// A call that reads a request, or writes a reply, at a time.
template <typename Request>
class StandardServices::Dialogue : public Reactor {
 protected:
  Dialogue(StandardServices& services, grpc::CallbackServerContext& context, Method method)
      : services_(services), method_(method), context_(context), memory_(services.memory_) {
    ++services_.calls_[method_];
  }
  ~Dialogue() override { --services_.calls_[method_]; }

  virtual void Heard(const Request& request) = 0;
  virtual void HeardNothing() = 0;
  virtual void Said(bool ok) = 0;

  void Listen() {
    const Upload::Limit limit = {16 << 10, "the limit for health and reflection",
                                 method_ != kReflect};
    bytes_.Clear();
    upload_.emplace(services_.stalls_, context_, memory_, limit);
    StartRead(&bytes_);
  }

  void Say(const google::protobuf::MessageLite& reply) {
    bytes_ = Serialised(reply);
    wait_.emplace(services_.stalls_, context_);
    StartWrite(&bytes_);
  }

  void OnDone() override { delete this; }

  StandardServices& services_;
  const Method method_;

 private:
  void OnReadDone(bool ok) override {
    const absl::Status status = upload_->Finish(bytes_);
    upload_.reset();
    memory_.Credit(bytes_.Length());
    if (!status.ok()) return Finish(ForGrpc(status));
    if (!ok) return HeardNothing();
    Request request;
    if (grpc::SerializationTraits<Request>::Deserialize(&bytes_, &request).ok())
      return Heard(request);
    Finish({grpc::StatusCode::INVALID_ARGUMENT,
            "the request is not a valid " + request.GetTypeName()});
  }

  void OnWriteDone(bool ok) override {
    wait_.reset();
    Said(ok);
  }

  grpc::CallbackServerContext& context_;
  CallMemory memory_;
  grpc::ByteBuffer bytes_;
  std::optional<Upload> upload_;
  std::optional<StallWatch::Wait> wait_;
};

class StandardServices::ReflectionCall : public Dialogue<ServerReflectionRequest> {
 public:
  ReflectionCall(StandardServices& services, grpc::CallbackServerContext& context)
      : Dialogue(services, context, kReflect) {
    Listen();
  }

 private:
  void Heard(const ServerReflectionRequest& request) override { Say(Reflect(request)); }
  void HeardNothing() override { Finish(grpc::Status::OK); }
  void Said(bool ok) override { ok ? Listen() : Finish(grpc::Status::CANCELLED); }
};

// Check, or Watch, which goes on to tell each change until its client leaves.
class StandardServices::HealthCall : public Dialogue<HealthCheckRequest> {
 public:
  HealthCall(StandardServices& services, grpc::CallbackServerContext& context, Method method)
      : Dialogue(services, context, method) {
    Listen();
  }

  // Does what is due, unless a write is under way.
  void Advance() ABSL_EXCLUSIVE_LOCKS_REQUIRED(services_.mutex_) {
    if (writing_ || services_.watchers_.count(this) == 0) return;
    if (over_) {
      services_.watchers_.erase(this);
      return Finish(grpc::Status::OK);
    }
    HealthCheckResponse reply;
    reply.set_status(!known_              ? HealthCheckResponse::SERVICE_UNKNOWN
                     : services_.serving_ ? HealthCheckResponse::SERVING
                                          : HealthCheckResponse::NOT_SERVING);
    writing_ = std::exchange(told_, reply.status()) != reply.status();
    if (writing_) Say(reply);
  }

 private:
  // It reads on to the end, since more would stay in gRPC's buffers for as long as a watch lasts.
  void Heard(const HealthCheckRequest& request) override {
    if (std::exchange(heard_, true))
      return Finish({grpc::StatusCode::INVALID_ARGUMENT, "the call has several requests"});
    known_ = request.service().empty() || request.service() == "rif.v1.RifService";
    Listen();
  }

  void HeardNothing() override {
    if (!heard_) return Finish({grpc::StatusCode::INVALID_ARGUMENT, "the call has no request"});
    if (!known_ && method_ == kCheck)
      return Finish({grpc::StatusCode::NOT_FOUND, "no such service"});
    const MutexLock lock(services_.mutex_);
    services_.watchers_.insert(this);
    Advance();
  }

  void Said(bool ok) override {
    const MutexLock lock(services_.mutex_);
    writing_ = false;
    over_ = over_ || !ok || method_ == kCheck;
    Advance();
  }

  void OnCancel() override {
    const MutexLock lock(services_.mutex_);
    over_ = true;
    Advance();
  }

  bool heard_ = false;
  bool known_ = false;
  bool writing_ = false;
  bool over_ = false;
  HealthCheckResponse::ServingStatus told_ = HealthCheckResponse::UNKNOWN;
};

// Clang cannot tell that each watcher's services are these.
void StandardServices::SetServing(bool serving) ABSL_NO_THREAD_SAFETY_ANALYSIS {
  const MutexLock lock(mutex_);
  serving_ = serving;
  for (HealthCall* watcher : std::set(watchers_)) watcher->Advance();
}

class StandardServices::Methods : public grpc::Service {
 public:
  explicit Methods(StandardServices& services) {
    namespace internal = grpc::internal;
    constexpr std::pair<const char*, Method> kPaths[] = {
        {"/grpc.health.v1.Health/Check", kCheck},
        {"/grpc.health.v1.Health/Watch", kWatch},
        {"/grpc.reflection.v1.ServerReflection/ServerReflectionInfo", kReflect},
        {"/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo", kReflect}};
    for (int i = 0; i < std::ssize(kPaths); ++i) {
      AddMethod(new internal::RpcServiceMethod(kPaths[i].first, internal::RpcMethod::BIDI_STREAMING,
                                               nullptr));
      MarkMethodRawCallback(
          i, new internal::CallbackBidiHandler<grpc::ByteBuffer, grpc::ByteBuffer>(
                 [&services, method = kPaths[i].second](grpc::CallbackServerContext* context) {
                   return services.Begin(method, *context);
                 }));
    }
  }
};

void StandardServices::AddTo(grpc::ServerBuilder& builder) {
  builder.SetOption(std::make_unique<LateService>(std::make_shared<Methods>(*this)));
}

Reactor* StandardServices::Begin(Method method, grpc::CallbackServerContext& context) {
  if (method == kReflect) {
    if (const absl::Status status = guard_.Check(context); !status.ok()) return new Refusal(status);
  }
  if (calls_[method] >= max_calls_) {
    return new Refusal(absl::ResourceExhaustedError(absl::StrCat(
        "the server has its limit of ", max_calls_, " such calls (twice --max-connections)")));
  }
  if (method == kReflect) return new ReflectionCall(*this, context);
  return new HealthCall(*this, context, method);
}

}  // namespace rif::server
