// One budget for the working memory of all calls.
#ifndef RIF_SERVER_DAEMON_CALLS_MEMORY_BUDGET_H_
#define RIF_SERVER_DAEMON_CALLS_MEMORY_BUDGET_H_

#include <atomic>
#include <cstdint>

#include "absl/status/status.h"
#include "core/base/memory_account.h"
#include "core/base/mutex.h"

namespace rif::server {

// Thread-safe.
class MemoryBudget {
 public:
  explicit MemoryBudget(uint64_t limit) : limit_(static_cast<int64_t>(limit)) {}

  uint64_t limit() const { return limit_; }
  uint64_t used() const { return used_; }

 private:
  friend class CallMemory;

  const int64_t limit_;
  std::atomic<int64_t> used_ = 0;
};

// What one call holds. It draws on the budget in steps, and gives all back when it ends. The last
// quarter of the budget is kept for calls that hold little, so that large ones cannot shut them
// out, and for what the allocator wastes.
class CallMemory final : public MemoryAccount {
 public:
  explicit CallMemory(MemoryBudget& budget) : budget_(budget) {}
  ~CallMemory() { budget_.used_ -= drawn_ - kFree; }

  bool Charge(size_t bytes, bool forced) override;
  void Credit(size_t bytes) override;

  int64_t held() const { return held_; }
  // ResourceExhausted, from the first charge that found no room.
  absl::Status status() const { return wanted_ == 0 ? absl::OkStatus() : Complaint(); }
  // Whether it would not have fitted an idle server either.
  bool too_large() const { return wanted_ > RoomFor(wanted_); }

 private:
  static constexpr int64_t kFree = 64 << 10;  // So that a short call touches nothing shared.
  static constexpr int64_t kStep = 64 << 10;
  static constexpr int64_t kLittle = 1 << 20;

  int64_t RoomFor(int64_t held) const {
    return held <= kLittle ? budget_.limit_ : budget_.limit_ / 4 * 3;
  }
  absl::Status Complaint() const;

  MemoryBudget& budget_;
  Mutex mutex_;  // For changing `drawn_`.
  std::atomic<int64_t> held_ = 0;
  std::atomic<int64_t> drawn_ = kFree;
  std::atomic<int64_t> wanted_ = 0;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_MEMORY_BUDGET_H_
