#include "core/construct/context.h"

#include "absl/strings/str_cat.h"
#include "core/base/strings.h"
#include "core/base/system_limits.h"

namespace rif {

BuildContext::BuildContext(const WorkOptions& options)
    : pool_(options.threads),
      limit_(options, "split the collection with --shard I/N, or raise --max-memory"),
      observer_(options.observer) {}

void BuildContext::Report(std::string_view phase, uint64_t done, uint64_t total) const {
  if (observer_.progress) observer_.progress({phase, done, total});
}

MemoryLimit::MemoryLimit(const WorkOptions& options, const char* remedy)
    : max_memory_(options.max_memory != 0 ? options.max_memory : UsableMemory()), remedy_(remedy) {}

absl::Status MemoryLimit::Require(uint64_t bytes) const {
  constexpr uint64_t kProgramAndBuffers = 30'000'000;
  if (bytes + kProgramAndBuffers <= max_memory_) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat("this build needs at least ", FormatBytes(bytes + kProgramAndBuffers),
                   " of memory, and the limit is ", FormatBytes(max_memory_), "; ", remedy_));
}

}  // namespace rif
