// What the machine and its cgroups let this process use. AvailableCores is in thread_pool.h, which
// is public.
#ifndef RIF_CORE_BASE_SYSTEM_LIMITS_H_
#define RIF_CORE_BASE_SYSTEM_LIMITS_H_

#include <cstdint>

namespace rif {

// The least of the machine's memory and the limits of this process's cgroup and its ancestors.
uint64_t UsableMemory();

}  // namespace rif

#endif  // RIF_CORE_BASE_SYSTEM_LIMITS_H_
