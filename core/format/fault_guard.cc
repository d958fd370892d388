#include "core/format/fault_guard.h"

#include <sys/mman.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdint>

#include "core/base/mutex.h"

namespace rif {

// Slots are reused but never freed, so that the signal handler can walk them without a lock.
struct FaultGuard::Slot {
  std::atomic<uintptr_t> begin = 0;  // 0 while the slot is free.
  std::atomic<size_t> bytes = 0;
  std::atomic<bool> faulted = false;
  Slot* next = nullptr;
};

namespace {

std::atomic<FaultGuard::Slot*> guard_slots = nullptr;
Mutex guard_slots_mutex;
struct sigaction previous_bus_action;

bool ZeroGuardedMapping(uintptr_t address) {
  for (FaultGuard::Slot* slot = guard_slots; slot != nullptr; slot = slot->next) {
    const uintptr_t begin = slot->begin;
    const size_t bytes = slot->bytes;
    if (begin == 0 || address - begin >= bytes || begin != slot->begin) continue;
    slot->faulted = true;
    return mmap(reinterpret_cast<void*>(begin), bytes, PROT_READ,
                MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0) != MAP_FAILED;
  }
  return false;
}

void OnBusError(int signal, siginfo_t* info, void* context) {
  const int saved_errno = errno;
  if (!ZeroGuardedMapping(reinterpret_cast<uintptr_t>(info->si_addr))) {
    if ((previous_bus_action.sa_flags & SA_SIGINFO) != 0) {
      previous_bus_action.sa_sigaction(signal, info, context);
    } else {
      sigaction(SIGBUS, &previous_bus_action, nullptr);
      raise(SIGBUS);
    }
  }
  errno = saved_errno;
}

}  // namespace

FaultGuard::FaultGuard(const void* mapping, size_t bytes) {
  const MutexLock lock(guard_slots_mutex);
  slot_ = guard_slots;
  if (slot_ == nullptr) {
    struct sigaction action = {};
    action.sa_sigaction = OnBusError;
    action.sa_flags = SA_SIGINFO;
    sigaction(SIGBUS, &action, &previous_bus_action);
  }
  while (slot_ != nullptr && slot_->begin != 0) slot_ = slot_->next;
  if (slot_ == nullptr) {
    slot_ = new Slot{.next = guard_slots};
    guard_slots = slot_;
  }
  slot_->faulted = false;
  slot_->bytes = bytes;
  slot_->begin = reinterpret_cast<uintptr_t>(mapping);
}

FaultGuard::~FaultGuard() { slot_->begin = 0; }

bool FaultGuard::faulted() const { return slot_->faulted; }

}  // namespace rif
