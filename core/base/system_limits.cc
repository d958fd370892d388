#include "core/base/system_limits.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <thread>

#include "core/base/thread_pool.h"

namespace rif {

int AvailableCores() {
  cpu_set_t allowed;
  int64_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                      ? CPU_COUNT(&allowed)
                      : std::thread::hardware_concurrency();
  int64_t quota = 0;
  int64_t period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period && period > 0) {
    cores = std::min(cores, (quota + period - 1) / period);
  }
  return static_cast<int>(std::max<int64_t>(cores, 1));
}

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

}  // namespace rif
