// Charges every `new` of the process to the thread's account, if it has one.
#include <malloc.h>

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <new>

#include "core/base/memory_account.h"

namespace {

void* AllocateOrNull(size_t bytes, std::align_val_t alignment = {}) noexcept {
  // The block is not touched before it is paid for, so it is only addresses so far.
  const auto boundary = static_cast<size_t>(alignment);
  void* block = boundary == 0 ? std::malloc(std::max<size_t>(bytes, 1)) : memalign(boundary, bytes);
  const rif::Payer& payer = rif::current_payer;
  if (block == nullptr || payer.account == nullptr || payer.Allows(malloc_usable_size(block)))
    return block;
  std::free(block);
  return nullptr;
}

void* Allocate(size_t bytes, std::align_val_t alignment = {}) {
  void* block = AllocateOrNull(bytes, alignment);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void Free(void* block) noexcept {
  const rif::Payer& payer = rif::current_payer;
  if (payer.account != nullptr) payer.Refund(malloc_usable_size(block));
  std::free(block);
}

}  // namespace

// Every form is given, since a sanitizer's own would not pass on to these.
#define RIF_REPLACE_OPERATORS(NEW, DELETE)                                                  \
  void* NEW(size_t bytes) { return Allocate(bytes); }                                       \
  void* NEW(size_t bytes, std::align_val_t to) { return Allocate(bytes, to); }              \
  void* NEW(size_t bytes, const std::nothrow_t&) noexcept { return AllocateOrNull(bytes); } \
  void* NEW(size_t bytes, std::align_val_t to, const std::nothrow_t&) noexcept {            \
    return AllocateOrNull(bytes, to);                                                       \
  }                                                                                         \
  void DELETE(void* block) noexcept { Free(block); }                                        \
  void DELETE(void* block, size_t) noexcept { Free(block); }                                \
  void DELETE(void* block, std::align_val_t) noexcept { Free(block); }                      \
  void DELETE(void* block, size_t, std::align_val_t) noexcept { Free(block); }              \
  void DELETE(void* block, const std::nothrow_t&) noexcept { Free(block); }                 \
  void DELETE(void* block, std::align_val_t, const std::nothrow_t&) noexcept { Free(block); }

RIF_REPLACE_OPERATORS(operator new, operator delete)
RIF_REPLACE_OPERATORS(operator new[], operator delete[])
