// Fork-join parallelism for builds and large batches.
#ifndef RIF_CORE_BASE_THREAD_POOL_H_
#define RIF_CORE_BASE_THREAD_POOL_H_

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <mutex>
#include <thread>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/base/mutex.h"

namespace rif {

// The cores that this process may use, given its affinity mask and cgroup quota.
int AvailableCores();

// Thread-safe. The caller of ParallelFor works too, so a busy pool delays no one and calls may
// nest.
class ThreadPool {
 public:
  // `threads` counts the caller: 1 starts no thread, and 0 means AvailableCores().
  explicit ThreadPool(int threads);
  ~ThreadPool();

  size_t threads() const { return workers_.size() + 1; }

  // Runs task(0) to task(count - 1), starting them in that order, and returns when all are done.
  // An exception, such as std::bad_alloc, is then passed on to the caller.
  void ParallelFor(size_t count, absl::FunctionRef<void(size_t)> task);

  // Runs task(begin, end) over consecutive slices of [0, count), each `grain` long but the last.
  void ParallelSlices(size_t count, size_t grain, absl::FunctionRef<void(size_t, size_t)> task);

 private:
  struct Job;

  void Work();
  // Unlocks the mutex while the task runs.
  void RunNextTask(Job& job) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  static thread_local Job* running_;

  Mutex mutex_;
  std::condition_variable wake_;
  std::deque<Job*> jobs_ ABSL_GUARDED_BY(mutex_);
  bool stopping_ ABSL_GUARDED_BY(mutex_) = false;
  std::vector<std::thread> workers_;
};

}  // namespace rif

#endif  // RIF_CORE_BASE_THREAD_POOL_H_
