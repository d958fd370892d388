// What every phase of a build needs: threads, a memory limit, and someone to tell.
#ifndef RIF_CORE_CONSTRUCT_CONTEXT_H_
#define RIF_CORE_CONSTRUCT_CONTEXT_H_

#include <cstdint>
#include <string_view>

#include "absl/status/status.h"
#include "core/base/thread_pool.h"
#include "core/build.h"

namespace rif {

class BuildContext {
 public:
  explicit BuildContext(const WorkOptions& options);

  ThreadPool& pool() { return pool_; }
  void Note(std::string_view text) const {
    if (observer_.note) observer_.note(text);
  }
  void Report(std::string_view phase, uint64_t done = 0, uint64_t total = 0) const;

  // Fails if a phase whose arrays take `bytes` cannot fit. Thread-safe.
  absl::Status RequireMemory(uint64_t bytes) const;

 private:
  ThreadPool pool_;
  const uint64_t max_memory_;
  const Observer& observer_;
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_CONTEXT_H_
