#include "server/daemon/calls/stall_watch.h"

#include <grpc/grpc.h>

#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"

namespace rif::server {

StallWatch::Wait::Wait(StallWatch& watch, grpc::ServerContextBase& context)
    : watch_(watch), call_(context.c_call()), deadline_(absl::Now() + watch.timeout_) {
  const MutexLock lock(watch_.mutex_);
  watch_.waits_.insert(this);
}

StallWatch::Wait::~Wait() {
  const MutexLock lock(watch_.mutex_);
  watch_.waits_.erase(this);
}

void StallWatch::Wait::Abort(absl::Status reason) {
  const MutexLock lock(watch_.mutex_);
  verdict_.Update(std::move(reason));
  deadline_ = absl::InfinitePast();
  watch_.aborting_ = true;
  watch_.wake_.notify_one();
}

absl::Status StallWatch::Wait::verdict() const {
  const MutexLock lock(watch_.mutex_);
  return verdict_;
}

StallWatch::StallWatch(absl::Duration timeout)
    : timeout_(timeout),
      complaint_(absl::ResourceExhaustedError(
          absl::StrCat("the client kept the server waiting for ", absl::FormatDuration(timeout),
                       " (the server's --stall-timeout)"))),
      thread_([this] { Patrol(); }) {}

StallWatch::~StallWatch() {
  {
    const MutexLock lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void StallWatch::Patrol() {
  const auto interval = absl::ToChronoMilliseconds(std::min(timeout_ / 4, absl::Seconds(1)));
  MutexLock lock(mutex_);
  while (!stopping_) {
    wake_.wait_for(lock, interval,
                   [&]() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) { return stopping_ || aborting_; });
    aborting_ = false;
    std::vector<std::pair<grpc_call*, std::string>> ended;
    std::erase_if(waits_, [&, now = absl::Now()](Wait* wait) {
      if (wait->deadline_ > now) return false;
      wait->verdict_.Update(complaint_);
      grpc_call_ref(wait->call_);
      ended.emplace_back(wait->call_, wait->verdict_.message());
      return true;
    });
    // Cancelling runs other work of gRPC's, which may come back here.
    lock.unlock();
    for (const auto& [call, reason] : ended) {
      grpc_call_cancel_with_status(call, GRPC_STATUS_RESOURCE_EXHAUSTED, reason.c_str(), nullptr);
      grpc_call_unref(call);
    }
    lock.lock();
  }
}

}  // namespace rif::server
