#include "core/base/thread_pool.h"

#include <algorithm>
#include <cstdint>
#include <exception>
#include <utility>

#include "core/base/memory_account.h"

namespace rif {

struct ThreadPool::Job {
  absl::FunctionRef<void(size_t)> task;
  size_t count;
  Job* parent;  // That of the task which began this job, if any. It may be of another pool.
  Payer payer = current_payer;
  size_t started = 0;
  size_t finished = 0;
  std::condition_variable done = {};
  std::exception_ptr failure = nullptr;
};

thread_local ThreadPool::Job* ThreadPool::running_ = nullptr;

ThreadPool::ThreadPool(int threads) {
  if (threads <= 0) threads = AvailableCores();
  for (int i = 1; i < threads; ++i) workers_.emplace_back([this] { Work(); });
}

ThreadPool::~ThreadPool() {
  {
    const MutexLock lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::ParallelFor(size_t count, absl::FunctionRef<void(size_t)> task) {
  if (count <= 1 || workers_.empty()) {
    for (size_t i = 0; i < count; ++i) task(i);
    return;
  }
  Job job{task, count, running_};
  MutexLock lock(mutex_);
  jobs_.push_back(&job);
  wake_.notify_all();
  if (job.parent != nullptr) job.parent->done.notify_one();
  while (job.started < count) RunNextTask(job);
  while (job.finished < count) {
    // Meanwhile, help with the jobs that this one's tasks have begun.
    const auto nested = std::ranges::find(jobs_, &job, &Job::parent);
    if (nested != jobs_.end()) {
      RunNextTask(**nested);
    } else {
      job.done.wait(lock);
    }
  }
  if (job.failure) std::rethrow_exception(job.failure);
}

void ThreadPool::ParallelSlices(size_t count, size_t grain,
                                absl::FunctionRef<void(size_t, size_t)> task) {
  ParallelFor((count + grain - 1) / grain,
              [&](size_t slice) { task(slice * grain, std::min(count, (slice + 1) * grain)); });
}

void ThreadPool::Work() {
  MutexLock lock(mutex_);
  while (true) {
    while (!stopping_ && jobs_.empty()) wake_.wait(lock);
    if (jobs_.empty()) return;
    // Jobs take turns, so that a long one does not keep the workers to itself.
    std::rotate(jobs_.begin(), jobs_.begin() + 1, jobs_.end());
    RunNextTask(*jobs_.back());
  }
}

void ThreadPool::RunNextTask(Job& job) {
  const size_t index = job.started++;
  if (job.started == job.count) std::erase(jobs_, &job);
  mutex_.unlock();
  std::exception_ptr failure;
  Job* const outer = std::exchange(running_, &job);
  try {
    const ChargeTo payer(job.payer);
    job.task(index);
  } catch (...) {
    failure = std::current_exception();
  }
  running_ = outer;
  mutex_.lock();
  if (failure) job.failure = failure;
  if (++job.finished == job.count) job.done.notify_one();
}

}  // namespace rif
