// Use this, never the bare builtin.
#ifndef RIF_CORE_BASE_PREFETCH_H_
#define RIF_CORE_BASE_PREFETCH_H_

namespace rif {

// GCC takes a function that only prefetches to have no effect, and drops calls to it. The empty
// assembly statement prevents that.
__attribute__((always_inline)) inline void PrefetchLine(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

}  // namespace rif

#endif  // RIF_CORE_BASE_PREFETCH_H_
