#include "server/daemon/heap_keeper.h"

#include <malloc.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>

#include "core/base/allocator.h"
#include "core/base/system_limits.h"
#include "core/base/thread_pool.h"

namespace rif::server {

void TuneAllocator(int threads) {
  KeepFreedArraysForReuse();
  // What one arena keeps is of no use to another, and only so many threads work at once.
  mallopt(M_ARENA_MAX, std::max(threads > 0 ? threads : AvailableCores(), 2));
}

HeapKeeper::HeapKeeper(const MemoryBudget& budget)
    : budget_(budget), thread_([this](const std::stop_token& stop) { Patrol(stop); }) {}

void HeapKeeper::Patrol(const std::stop_token& stop) {
  const uint64_t slack = std::clamp<uint64_t>(budget_.limit() / 32, 4 << 20, 128 << 20);
  const auto beside_calls = [&] {
    const uint64_t anonymous = MemoryOfProcess().anonymous;
    return anonymous - std::min(anonymous, budget_.used());
  };
  const auto pause = [&] {
    return std::chrono::milliseconds(budget_.used() > budget_.limit() / 2 ? 10 : 200);
  };
  uint64_t least = beside_calls();
  std::mutex mutex;
  std::condition_variable_any wake;
  std::unique_lock lock(mutex);
  while (!wake.wait_for(lock, stop, pause(), [&] { return stop.stop_requested(); })) {
    const uint64_t now = beside_calls();
    least = std::min(least, now);
    if (now <= least + slack) continue;
    malloc_trim(0);
    least = beside_calls();
  }
}

}  // namespace rif::server
