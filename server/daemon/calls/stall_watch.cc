#include "server/daemon/calls/stall_watch.h"

#include <grpc/grpc.h>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"

namespace rif::server {

StallWatch::StallWatch(absl::Duration timeout)
    : timeout_(timeout),
      complaint_(absl::StrCat("the client read nothing for ", absl::FormatDuration(timeout),
                              " (the server's --stall-timeout)")),
      thread_([this] { Patrol(); }) {}

StallWatch::~StallWatch() {
  {
    std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

absl::Status StallWatch::Write(grpc::ServerContext& context, absl::FunctionRef<bool()> write) {
  std::unique_lock lock(mutex_);
  deadlines_[&context] = absl::Now() + timeout_;
  lock.unlock();
  const bool written = write();
  lock.lock();
  if (deadlines_.erase(&context) == 0) return absl::ResourceExhaustedError(complaint_);
  return written ? absl::OkStatus() : absl::CancelledError("the client has gone");
}

void StallWatch::Patrol() {
  const auto interval = absl::ToChronoMilliseconds(std::min(timeout_ / 4, absl::Seconds(1)));
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, interval, [&] { return stopping_; })) {
    std::erase_if(deadlines_, [&, now = absl::Now()](const auto& entry) {
      if (entry.second > now) return false;
      grpc_call_cancel_with_status(entry.first->c_call(), GRPC_STATUS_RESOURCE_EXHAUSTED,
                                   complaint_.c_str(), nullptr);
      return true;
    });
  }
}

}  // namespace rif::server
