// What the machine and its cgroups let this process use. AvailableCores is in thread_pool.h, which
// is public.
#ifndef RIF_CORE_BASE_SYSTEM_LIMITS_H_
#define RIF_CORE_BASE_SYSTEM_LIMITS_H_

#include <cstdint>
#include <string>

namespace rif {

// The least limit of this process's cgroup and its ancestors, in version 1 or 2, or the largest
// number if they have none. /proc and /sys are looked for under `root`.
int64_t CoresOfCgroups(const std::string& root = "");
uint64_t MemoryOfCgroups(const std::string& root = "");

// The lesser of that and the machine's memory.
uint64_t UsableMemory();

// In bytes, now.
struct ProcessMemory {
  uint64_t mapped = 0;
  uint64_t resident = 0;
  uint64_t anonymous = 0;  // Resident, and of no file.
};
ProcessMemory MemoryOfProcess();

}  // namespace rif

#endif  // RIF_CORE_BASE_SYSTEM_LIMITS_H_
