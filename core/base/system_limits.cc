#include "core/base/system_limits.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

#include "absl/strings/str_split.h"
#include "core/base/thread_pool.h"

namespace rif {
namespace {

// The folders whose limits hold for this process: of its cgroup and the ancestors, in version 2 and
// in version 1's hierarchy for `controller`. A container may see only the last of them.
std::vector<std::string> CgroupFolders(const std::string& root, const std::string& controller) {
  std::vector<std::string> folders;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::vector<std::string> fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() < 3) continue;
    const std::vector<std::string> controllers = absl::StrSplit(fields[1], ',');
    if (!fields[1].empty() && std::ranges::count(controllers, controller) == 0) continue;
    const std::string mount = root + "/sys/fs/cgroup" + (fields[1].empty() ? "" : "/" + controller);
    for (std::filesystem::path group = fields[2];; group = group.parent_path()) {
      folders.push_back(mount + group.string());
      if (!group.has_relative_path()) break;
    }
  }
  return folders;
}

}  // namespace

int64_t CoresOfCgroups(const std::string& root) {
  int64_t cores = INT64_MAX;
  for (const std::string& folder : CgroupFolders(root, "cpu")) {
    int64_t quota = 0;
    int64_t period = 0;
    if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
      std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
      std::ifstream(folder + "/cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) cores = std::min(cores, (quota + period - 1) / period);
  }
  return cores;
}

uint64_t MemoryOfCgroups(const std::string& root) {
  uint64_t memory = UINT64_MAX;
  for (const std::string& folder : CgroupFolders(root, "memory")) {
    for (const char* file : {"/memory.max", "/memory.limit_in_bytes"}) {
      if (uint64_t limit = 0; std::ifstream(folder + file) >> limit)
        memory = std::min(memory, limit);
    }
  }
  return memory;
}

int AvailableCores() {
  cpu_set_t allowed;
  const int64_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                            ? CPU_COUNT(&allowed)
                            : std::thread::hardware_concurrency();
  return static_cast<int>(std::clamp<int64_t>(cores, 1, CoresOfCgroups()));
}

uint64_t UsableMemory() {
  return std::min(static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE),
                  MemoryOfCgroups());
}

ProcessMemory MemoryOfProcess() {
  uint64_t mapped = 0;
  uint64_t resident = 0;
  uint64_t of_files = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident >> of_files;
  const uint64_t page = sysconf(_SC_PAGESIZE);
  return {mapped * page, resident * page, (resident - of_files) * page};
}

}  // namespace rif
