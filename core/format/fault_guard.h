// Survives the truncation of a mapped file.
#ifndef RIF_CORE_FORMAT_FAULT_GUARD_H_
#define RIF_CORE_FORMAT_FAULT_GUARD_H_

#include <cstddef>

namespace rif {

// While it lives, a SIGBUS inside the given mapping turns the whole mapping into zeros instead of
// ending the process. Readers carry on, and must ask faulted() before they trust what they read.
class FaultGuard {
 public:
  FaultGuard(const void* mapping, size_t bytes);
  FaultGuard(const FaultGuard&) = delete;
  ~FaultGuard();

  bool faulted() const;

  struct Slot;

 private:
  Slot* slot_;
};

}  // namespace rif

#endif  // RIF_CORE_FORMAT_FAULT_GUARD_H_
