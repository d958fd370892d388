// Ends the calls whose clients have stopped reading.
#ifndef RIF_SERVER_DAEMON_CALLS_STALL_WATCH_H_
#define RIF_SERVER_DAEMON_CALLS_STALL_WATCH_H_

#include <grpcpp/server_context.h>

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/time/time.h"

namespace rif::server {

// Thread-safe.
class StallWatch {
 public:
  explicit StallWatch(absl::Duration timeout);
  ~StallWatch();

  // Runs a blocking write. If that outlasts the timeout, the call ends with ResourceExhausted.
  // Cancelled if the write fails otherwise.
  absl::Status Write(grpc::ServerContext& context, absl::FunctionRef<bool()> write);

 private:
  void Patrol();

  const absl::Duration timeout_;
  const std::string complaint_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool stopping_ = false;
  std::map<grpc::ServerContext*, absl::Time> deadlines_;
  std::thread thread_;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_STALL_WATCH_H_
