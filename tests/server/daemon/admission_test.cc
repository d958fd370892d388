#include "server/daemon/calls/admission.h"

#include <thread>

#include "core/base/thread_pool.h"
#include "tests/support/test_support.h"

namespace rif::server {
namespace {

using absl::StatusCode;
using test::Fails;

TEST(AdmissionTest, EachLimitShedsAndStreamsLeaveRoomForShortCalls) {
  Admission admission({.calls = 3, .streams = 1, .request_bytes = 100});
  EXPECT_TRUE(Fails(admission.Enter({false, 1}), StatusCode::kUnavailable, "loading"));
  admission.Open();
  ASSERT_OK(admission.Enter({true, 60}));
  EXPECT_TRUE(Fails(admission.Enter({true, 1}), StatusCode::kResourceExhausted, "1 streams"));
  EXPECT_TRUE(Fails(admission.Enter({false, 41}), StatusCode::kResourceExhausted, "100 bytes"));
  ASSERT_OK(admission.Enter({false, 40}));
  ASSERT_OK(admission.Enter({false, 0}));
  EXPECT_TRUE(Fails(admission.Enter({false, 0}), StatusCode::kResourceExhausted, "3 calls"));
  admission.Leave({true, 60});
  EXPECT_OK(admission.Enter({true, 60}));
}

TEST(AdmissionTest, DrainWaitsForCallsAndIsFinal) {
  Admission admission({.calls = 3, .streams = 1, .request_bytes = 100});
  admission.Open();
  ASSERT_OK(admission.Enter({false, 1}));
  EXPECT_FALSE(admission.Drain(absl::ZeroDuration()));
  const std::jthread call([&] { admission.Leave({false, 1}); });
  EXPECT_TRUE(admission.Drain(absl::Minutes(1)));
  admission.Open();
  EXPECT_TRUE(Fails(admission.Enter({false, 1}), StatusCode::kUnavailable, "shutting down"));
}

TEST(TurnstileTest, CallsShareAPoolAndNeverExceedThePlaces) {
  Turnstile turnstile(2);
  ThreadPool pool(3);
  std::atomic<int> inside = 0;
  std::atomic<bool> crowded = false;
  std::atomic<uint64_t> sum = 0;
  std::vector<std::jthread> calls(8);
  for (std::jthread& call : calls) {
    call = std::jthread([&] {
      for (int turn = 0; turn < 200; ++turn) {
        turnstile.Acquire();
        if (++inside > 2) crowded = true;
        pool.ParallelFor(4, [&](size_t outer) {
          pool.ParallelFor(2, [&](size_t inner) { sum += 2 * outer + inner; });
        });
        std::this_thread::yield();
        --inside;
        turnstile.Release();
      }
    });
  }
  calls.clear();
  EXPECT_FALSE(crowded);
  EXPECT_EQ(sum, 8 * 200 * 28);
}

}  // namespace
}  // namespace rif::server
