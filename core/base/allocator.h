// A setting of malloc for the programs that answer queries. The library never makes it by itself.
#ifndef RIF_CORE_BASE_ALLOCATOR_H_
#define RIF_CORE_BASE_ALLOCATOR_H_

#include <malloc.h>

namespace rif {

// Each batch needs a few large arrays, which would otherwise come fresh from the system each time.
inline void KeepFreedArraysForReuse() {
  mallopt(M_MMAP_THRESHOLD, 8 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
}

}  // namespace rif

#endif  // RIF_CORE_BASE_ALLOCATOR_H_
