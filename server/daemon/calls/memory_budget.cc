#include "server/daemon/calls/memory_budget.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "core/base/strings.h"

namespace rif::server {

bool CallMemory::Charge(size_t bytes, bool forced) {
  const auto amount = static_cast<int64_t>(std::min<size_t>(bytes, size_t{1} << 60));
  const int64_t held = held_ += amount;
  if (held <= drawn_) return true;
  const MutexLock lock(mutex_);
  if (held <= drawn_) return true;
  const int64_t more = held + kStep - drawn_;
  int64_t used = budget_.used_;
  bool fits = false;
  do {
    fits = used + more - kStep <= RoomFor(held);
  } while ((fits || forced) && !budget_.used_.compare_exchange_weak(used, used + more));
  if (fits || forced) {
    drawn_ += more;
  } else {
    held_ -= amount;
  }
  if (!fits && wanted_ == 0) wanted_ = held;
  return fits;
}

void CallMemory::Credit(size_t bytes) {
  const int64_t held = held_ -= static_cast<int64_t>(bytes);
  if (held >= 0 && drawn_ - held <= 4 * kStep) return;
  const MutexLock lock(mutex_);
  // A call may free what an earlier one made, such as the entries of a cache.
  if (const int64_t now = held_; now < 0) held_ -= now;
  const int64_t spare = std::max<int64_t>(drawn_ - std::max(held_ + kStep, kFree), 0);
  drawn_ -= spare;
  budget_.used_ -= spare;
}

absl::Status CallMemory::Complaint() const {
  const std::string limit = FormatBytes(budget_.limit());
  if (too_large()) {
    return absl::ResourceExhaustedError(absl::StrCat(
        "the call needs at least ", FormatBytes(wanted_),
        ", and may have three quarters of the server's --max-memory, which is ", limit));
  }
  return absl::ResourceExhaustedError(
      absl::StrCat("the server is overloaded: its calls hold their limit of ", limit,
                   " (--max-memory); try again later"));
}

}  // namespace rif::server
