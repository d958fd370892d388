#include "core/construct/context.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>

#include "absl/strings/str_cat.h"
#include "core/base/strings.h"

namespace rif {

uint64_t UsableMemory() {
  uint64_t usable = static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  const auto obey = [&](const std::string& root, std::filesystem::path group, const char* file) {
    for (bool more = true; more; group = group.parent_path()) {
      uint64_t limit = 0;
      if (std::ifstream(root + group.string() + file) >> limit) usable = std::min(usable, limit);
      more = group.has_relative_path();
    }
  };
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(line.rfind(':') + 1);
    if (line.starts_with("0::")) obey("/sys/fs/cgroup", group, "/memory.max");
    if (line.find(":memory:") != std::string::npos) {
      obey("/sys/fs/cgroup/memory", group, "/memory.limit_in_bytes");
    }
  }
  return usable;
}

BuildContext::BuildContext(const WorkOptions& options)
    : pool_(options.threads),
      max_memory_(options.max_memory != 0 ? options.max_memory : UsableMemory()),
      observer_(options.observer) {}

void BuildContext::Report(std::string_view phase, uint64_t done, uint64_t total) const {
  if (observer_.progress) observer_.progress({phase, done, total});
}

absl::Status BuildContext::RequireMemory(uint64_t bytes) const {
  constexpr uint64_t kProgramAndBuffers = 30'000'000;
  if (bytes + kProgramAndBuffers <= max_memory_) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat("this build needs at least ", FormatBytes(bytes + kProgramAndBuffers),
                   " of memory, and the limit is ", FormatBytes(max_memory_),
                   "; split the collection with --shard I/N, or raise --max-memory"));
}

}  // namespace rif
