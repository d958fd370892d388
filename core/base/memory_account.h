// Lets a program know whose work each allocation is for. A thread has a current account, which a
// ThreadPool hands on to its tasks. rifd charges every `new` to it, so that no query need reckon
// its own memory; elsewhere there is no account.
#ifndef RIF_CORE_BASE_MEMORY_ACCOUNT_H_
#define RIF_CORE_BASE_MEMORY_ACCOUNT_H_

#include <cstddef>
#include <utility>

namespace rif {

// Thread-safe. Its methods must not allocate.
class MemoryAccount {
 public:
  // A smaller allocation is never refused, since not all libraries survive that.
  static constexpr size_t kLeastRefused = size_t{4} << 20;

  // False if there is no room. A `forced` charge then stands all the same, and the account's owner
  // ends the work at its next checkpoint.
  virtual bool Charge(size_t bytes, bool forced) = 0;
  virtual void Credit(size_t bytes) = 0;

 protected:
  ~MemoryAccount() = default;
};

// Who pays for a thread's allocations.
struct Payer {
  // Whether the allocation may go ahead. If not, throw std::bad_alloc.
  bool Allows(size_t bytes) const {
    const bool forced = !refusable || bytes < MemoryAccount::kLeastRefused;
    return account == nullptr || account->Charge(bytes, forced) || forced;
  }
  void Refund(size_t bytes) const {
    if (account != nullptr) account->Credit(bytes);
  }

  MemoryAccount* account = nullptr;
  bool refusable = false;
};

inline constinit thread_local Payer current_payer;

// Sets the thread's payer for a scope.
class ChargeTo {
 public:
  explicit ChargeTo(Payer payer) : outer_(std::exchange(current_payer, payer)) {}
  ChargeTo(const ChargeTo&) = delete;
  ChargeTo& operator=(const ChargeTo&) = delete;
  ~ChargeTo() { current_payer = outer_; }

 private:
  const Payer outer_;
};

}  // namespace rif

#endif  // RIF_CORE_BASE_MEMORY_ACCOUNT_H_
