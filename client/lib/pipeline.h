// Works on several batches at once while keeping their effects in order.
#ifndef RIF_CLIENT_LIB_PIPELINE_H_
#define RIF_CLIENT_LIB_PIPELINE_H_

#include <cstdint>
#include <memory>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

namespace rif::client {

class Pipeline;

// A batch's place in the queue. Its turn comes when all earlier batches have ended.
class Turn {
 public:
  Turn(Pipeline& pipeline, uint64_t number) : pipeline_(pipeline), number_(number) {}

  bool HasCome() const;
  // Blocks until it comes, or fails as CheckWanted does.
  absl::Status Wait() const;
  // Cancelled once an earlier batch has failed. Thread-safe.
  absl::Status CheckWanted() const;

 private:
  Pipeline& pipeline_;
  uint64_t number_;
};

// One thread's state, which it reuses from batch to batch.
class BatchWorker {
 public:
  virtual ~BatchWorker() = default;

  // Takes the next batch from the shared input; false at its end. One worker at a time is here.
  virtual absl::StatusOr<bool> Take() = 0;
  // Handles that batch. Whatever must happen in input order waits for `turn` first.
  virtual absl::Status Work(const Turn& turn) = 0;
};

// Runs `workers` workers, one of them on this thread, until the input ends. Returns the first
// error in input order; the batches before it are complete, and none after it gets its turn.
// An exception in a worker stops them all, and is thrown again on this thread.
absl::Status RunInOrder(int workers, absl::FunctionRef<std::unique_ptr<BatchWorker>()> make_worker);

}  // namespace rif::client

#endif  // RIF_CLIENT_LIB_PIPELINE_H_
