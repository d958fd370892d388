// The hash map for queries. Abseil's is left broken if an allocation throws, so this one's are
// never refused (see memory_account.h).
#ifndef RIF_CORE_BASE_HASH_MAP_H_
#define RIF_CORE_BASE_HASH_MAP_H_

#include <cstddef>
#include <memory>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "core/base/memory_account.h"

namespace rif {

template <typename T>
struct UnrefusedAllocator {
  using value_type = T;

  UnrefusedAllocator() = default;
  template <typename Other>
  explicit UnrefusedAllocator(const UnrefusedAllocator<Other>& /*other*/) {}

  T* allocate(size_t count) {
    const ChargeTo unrefused({current_payer.account});
    return std::allocator<T>().allocate(count);
  }
  void deallocate(T* block, size_t count) { std::allocator<T>().deallocate(block, count); }
  bool operator==(const UnrefusedAllocator&) const = default;
};

template <typename Key, typename Value, typename Plain = absl::flat_hash_map<Key, Value>>
using HashMap = absl::flat_hash_map<Key, Value, typename Plain::hasher, typename Plain::key_equal,
                                    UnrefusedAllocator<std::pair<const Key, Value>>>;

}  // namespace rif

#endif  // RIF_CORE_BASE_HASH_MAP_H_
