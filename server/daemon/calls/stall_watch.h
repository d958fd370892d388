// Ends the calls that wait too long for their clients.
#ifndef RIF_SERVER_DAEMON_CALLS_STALL_WATCH_H_
#define RIF_SERVER_DAEMON_CALLS_STALL_WATCH_H_

#include <grpcpp/server_context.h>

#include <condition_variable>
#include <set>
#include <thread>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "core/base/mutex.h"

namespace rif::server {

// Thread-safe.
class StallWatch {
 public:
  // Lasts while a call reads or writes. If that outlasts the timeout, the call is ended with
  // ResourceExhausted, which fails the read or write.
  class Wait {
   public:
    Wait(StallWatch& watch, grpc::ServerContextBase& context);
    Wait(const Wait&) = delete;
    Wait& operator=(const Wait&) = delete;
    ~Wait();

    // Has the call ended at once, by another thread.
    void Abort(absl::Status reason);
    // Why the watch ended the call, if it did.
    absl::Status verdict() const;
    bool stalled() const { return verdict() == watch_.complaint_; }

   private:
    friend class StallWatch;

    StallWatch& watch_;
    grpc_call* const call_;
    absl::Time deadline_;
    absl::Status verdict_;
  };

  explicit StallWatch(absl::Duration timeout);
  ~StallWatch();

 private:
  void Patrol();

  const absl::Duration timeout_;
  const absl::Status complaint_;
  Mutex mutex_;
  std::condition_variable wake_;
  bool stopping_ ABSL_GUARDED_BY(mutex_) = false;
  bool aborting_ ABSL_GUARDED_BY(mutex_) = false;
  std::set<Wait*> waits_ ABSL_GUARDED_BY(mutex_);
  std::thread thread_;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_STALL_WATCH_H_
