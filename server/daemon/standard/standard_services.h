// gRPC's health and reflection services. The library's own would buffer a request of any size from
// any caller. These are bounded like our RPCs, and hold no thread while they wait.
#ifndef RIF_SERVER_DAEMON_STANDARD_STANDARD_SERVICES_H_
#define RIF_SERVER_DAEMON_STANDARD_STANDARD_SERVICES_H_

#include <grpcpp/server_builder.h>
#include <grpcpp/support/server_callback.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <set>

#include "core/base/mutex.h"
#include "server/daemon/calls/guard.h"
#include "server/daemon/calls/memory_budget.h"
#include "server/daemon/calls/stall_watch.h"

namespace rif::server {

// Thread-safe.
class StandardServices {
 public:
  // Each of their methods may have `max_calls` in progress.
  StandardServices(const Guard& guard, StallWatch& stalls, uint64_t max_calls)
      : guard_(guard), stalls_(stalls), max_calls_(max_calls) {}

  // Health begins as NOT_SERVING.
  void SetServing(bool serving);

  // This must outlive the server.
  void AddTo(grpc::ServerBuilder& builder);

 private:
  enum Method { kCheck, kWatch, kReflect, kMethods };
  template <typename Request>
  class Dialogue;
  class HealthCall;
  class ReflectionCall;
  class Methods;

  grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>* Begin(
      Method method, grpc::CallbackServerContext& context);

  const Guard& guard_;
  StallWatch& stalls_;
  const uint64_t max_calls_;
  std::array<std::atomic<uint64_t>, kMethods> calls_ = {};
  MemoryBudget memory_{8 << 20};  // Their own, since anyone may ask for health.
  Mutex mutex_;                   // Also for the state of each watcher.
  bool serving_ ABSL_GUARDED_BY(mutex_) = false;
  std::set<HealthCall*> watchers_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_STANDARD_STANDARD_SERVICES_H_
