// The allocator keeps what calls have freed, since faulting it in again is slow. This has it give
// that back whenever it comes to much, so that the process's size follows the budget.
#ifndef RIF_SERVER_DAEMON_HEAP_KEEPER_H_
#define RIF_SERVER_DAEMON_HEAP_KEEPER_H_

#include <thread>

#include "server/daemon/calls/memory_budget.h"

namespace rif::server {

// Call before any other thread starts.
void TuneAllocator(int threads);

class HeapKeeper {
 public:
  explicit HeapKeeper(const MemoryBudget& budget);

 private:
  void Patrol(const std::stop_token& stop);

  const MemoryBudget& budget_;
  std::jthread thread_;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_HEAP_KEEPER_H_
