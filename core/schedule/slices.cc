#include "core/schedule/slices.h"

#include <atomic>

#include "core/base/mutex.h"
#include "core/base/thread_pool.h"
#include "core/schedule/checkpoint.h"

namespace rif {

absl::Status ForEachSlice(size_t count, size_t least, size_t most, const Execution& execution,
                          absl::FunctionRef<absl::Status(size_t, size_t)> task) {
  const size_t threads = execution.pool == nullptr ? 1 : execution.pool->threads();
  const size_t even_share = threads == 1 ? count : count / (2 * threads) + 1;
  const size_t grain = std::max<size_t>(std::min(std::max(even_share, least), most), 1);
  Mutex mutex;
  std::atomic<bool> failed = false;
  absl::Status result;
  const auto run = [&](size_t begin, size_t end) {
    if (failed) return;
    absl::Status status = count > grain ? Checkpoint(execution) : absl::OkStatus();
    if (status.ok()) status = task(begin, end);
    if (status.ok()) return;
    failed = true;
    const MutexLock lock(mutex);
    result.Update(status);
  };
  if (threads > 1) {
    execution.pool->ParallelSlices(count, grain, run);
  } else {
    for (size_t begin = 0; begin < count; begin += grain)
      run(begin, std::min(count, begin + grain));
  }
  return result;
}

}  // namespace rif
