#include "server/daemon/calls/turnstile.h"

#include <atomic>
#include <thread>

#include "core/base/thread_pool.h"
#include "tests/support/test_support.h"

namespace rif::server {
namespace {

TEST(TurnstileTest, CallsShareAPoolAndNeverExceedThePlaces) {
  Turnstile turnstile(2, std::chrono::hours(1));
  ThreadPool pool(3);
  std::atomic<int> inside = 0;
  std::atomic<bool> crowded = false;
  std::atomic<uint64_t> sum = 0;
  std::vector<std::jthread> calls(8);
  for (std::jthread& call : calls) {
    call = std::jthread([&] {
      Turnstile::Ticket ticket;
      for (int turn = 0; turn < 200; ++turn) {
        turnstile.Acquire(ticket);
        if (++inside > 2) crowded = true;
        pool.ParallelFor(4, [&](size_t outer) {
          pool.ParallelFor(2, [&](size_t inner) { sum += 2 * outer + inner; });
        });
        std::this_thread::yield();
        --inside;
        turnstile.Release(ticket);
      }
    });
  }
  calls.clear();
  EXPECT_FALSE(crowded);
  EXPECT_EQ(sum, 8 * 200 * 28);
}

TEST(TurnstileTest, ACallThatNeverYieldsHoldsNoOneUp) {
  Turnstile turnstile(1, std::chrono::milliseconds(1));
  Turnstile::Ticket hog;
  turnstile.Acquire(hog);
  std::atomic<int> served = 0;
  std::vector<std::jthread> calls(4);
  for (std::jthread& call : calls) {
    call = std::jthread([&] {
      Turnstile::Ticket ticket;
      turnstile.Acquire(ticket);
      ++served;
      turnstile.Release(ticket);
    });
  }
  calls.clear();
  EXPECT_EQ(served, 4);
  turnstile.Release(hog);
}

}  // namespace
}  // namespace rif::server
