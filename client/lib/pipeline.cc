#include "client/lib/pipeline.h"

#include <atomic>
#include <condition_variable>
#include <exception>
#include <thread>
#include <utility>
#include <vector>

#include "core/base/mutex.h"

namespace rif::client {

class Pipeline {
 public:
  void Run(BatchWorker& worker) {
    try {
      TakeAndWork(worker);
    } catch (...) {
      // The others would wait for this worker's turn to end.
      const MutexLock lock(turn_mutex_);
      if (thrown_ == nullptr) thrown_ = std::current_exception();
      failed_ = true;
      turn_ended_.notify_all();
    }
  }

  absl::Status Outcome() {
    const MutexLock lock(turn_mutex_);
    if (thrown_ != nullptr) std::rethrow_exception(thrown_);
    return status_;
  }

 private:
  friend class Turn;

  void TakeAndWork(BatchWorker& worker) {
    while (true) {
      MutexLock input_lock(input_mutex_);
      if (input_ended_ || failed_) return;
      const Turn turn(*this, taken_++);
      const absl::StatusOr<bool> has_batch = worker.Take();
      input_ended_ = !has_batch.value_or(false);
      input_lock.unlock();

      absl::Status status = has_batch.value_or(false) ? worker.Work(turn) : has_batch.status();
      if (!turn.Wait().ok()) return;
      EndTurn(std::move(status));
    }
  }

  void EndTurn(absl::Status status) {
    const MutexLock lock(turn_mutex_);
    if (status.ok()) {
      ++ended_;
    } else {
      status_ = std::move(status);
      failed_ = true;
    }
    turn_ended_.notify_all();
  }

  Mutex input_mutex_;
  uint64_t taken_ ABSL_GUARDED_BY(input_mutex_) = 0;
  bool input_ended_ ABSL_GUARDED_BY(input_mutex_) = false;

  Mutex turn_mutex_;
  std::condition_variable turn_ended_;
  std::atomic<uint64_t> ended_ = 0;
  std::atomic<bool> failed_ = false;
  absl::Status status_ ABSL_GUARDED_BY(turn_mutex_);
  std::exception_ptr thrown_ ABSL_GUARDED_BY(turn_mutex_);
};

bool Turn::HasCome() const { return pipeline_.ended_ == number_; }

absl::Status Turn::Wait() const {
  MutexLock lock(pipeline_.turn_mutex_);
  pipeline_.turn_ended_.wait(lock, [&] { return HasCome() || pipeline_.failed_; });
  return CheckWanted();
}

absl::Status Turn::CheckWanted() const {
  return pipeline_.failed_ ? absl::CancelledError("an earlier batch failed") : absl::OkStatus();
}

absl::Status RunInOrder(int workers,
                        absl::FunctionRef<std::unique_ptr<BatchWorker>()> make_worker) {
  Pipeline pipeline;
  {
    std::vector<std::jthread> threads;
    for (int i = 1; i < workers; ++i) {
      threads.emplace_back([&pipeline, worker = make_worker()] { pipeline.Run(*worker); });
    }
    pipeline.Run(*make_worker());
  }
  return pipeline.Outcome();
}

}  // namespace rif::client
