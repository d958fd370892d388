#include "core/base/large_vector.h"

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>
#include <new>

#include "core/base/memory_account.h"

namespace rif {
namespace {

// Smaller arrays live on the heap, which is quicker and lets sanitizers see their ends.
constexpr size_t kLeastMapped = size_t{1} << 18;
constexpr size_t kHugePage = size_t{1} << 21;

}  // namespace

GrowingMemory::~GrowingMemory() {
  if (bytes_ >= kLeastMapped) {
    munmap(data_, bytes_);
    current_payer.Refund(bytes_);
  } else {
    std::free(data_);
  }
}

void GrowingMemory::Grow(size_t bytes) {
  bytes = std::max(bytes, bytes_ + bytes_ / 2);
  if (bytes < kLeastMapped) {
    void* grown = std::realloc(data_, bytes);
    if (grown == nullptr) throw std::bad_alloc();
    std::memset(static_cast<char*>(grown) + bytes_, 0, bytes - bytes_);
    data_ = grown;
    bytes_ = bytes;
    return;
  }
  bytes = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  const bool mapped = bytes_ >= kLeastMapped;
  if (!current_payer.Allows(mapped ? bytes - bytes_ : bytes)) throw std::bad_alloc();
  void* grown =
      mapped ? mremap(data_, bytes_, bytes, MREMAP_MAYMOVE)
             : mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (grown == MAP_FAILED) throw std::bad_alloc();
  if (bytes > kHugePage) madvise(grown, bytes, MADV_HUGEPAGE);
  if (!mapped && data_ != nullptr) {
    std::memcpy(grown, data_, bytes_);
    std::free(data_);
  }
  data_ = grown;
  bytes_ = bytes;
}

}  // namespace rif
