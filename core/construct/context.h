// What every phase of a build needs: threads, a memory limit, and someone to tell.
#ifndef RIF_CORE_CONSTRUCT_CONTEXT_H_
#define RIF_CORE_CONSTRUCT_CONTEXT_H_

#include <cstdint>
#include <string_view>

#include "absl/status/status.h"
#include "core/base/thread_pool.h"
#include "core/build.h"

namespace rif {

// Thread-safe.
class MemoryLimit {
 public:
  MemoryLimit(const WorkOptions& options, const char* remedy);

  // Fails if a phase whose arrays take `bytes` cannot fit.
  absl::Status Require(uint64_t bytes) const;

 private:
  const uint64_t max_memory_;
  const char* const remedy_;
};

class BuildContext {
 public:
  explicit BuildContext(const WorkOptions& options);

  ThreadPool& pool() { return pool_; }
  void Note(std::string_view text) const {
    if (observer_.note) observer_.note(text);
  }
  void Report(std::string_view phase, uint64_t done = 0, uint64_t total = 0) const;

  absl::Status RequireMemory(uint64_t bytes) const { return limit_.Require(bytes); }

 private:
  ThreadPool pool_;
  const MemoryLimit limit_;
  const Observer& observer_;
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_CONTEXT_H_
