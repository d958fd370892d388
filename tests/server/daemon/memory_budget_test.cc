#include "server/daemon/calls/memory_budget.h"

#include "core/base/large_vector.h"
#include "core/base/thread_pool.h"
#include "tests/support/test_support.h"

namespace rif::server {
namespace {

constexpr size_t kMiB = 1 << 20;

TEST(MemoryBudgetTest, LargeCallsAreShedAndLeaveRoomForSmallOnes) {
  MemoryBudget budget(80 * kMiB);
  {
    CallMemory large(budget);
    CallMemory second(budget);
    CallMemory small(budget);
    CallMemory giant(budget);
    ASSERT_TRUE(large.Charge(59 * kMiB, false));
    EXPECT_FALSE(second.Charge(2 * kMiB, false));
    EXPECT_TRUE(test::Fails(second.status(), absl::StatusCode::kResourceExhausted, "overloaded"));
    EXPECT_FALSE(giant.Charge(61 * kMiB, false));
    EXPECT_TRUE(test::Fails(giant.status(), absl::StatusCode::kResourceExhausted, "needs"));
    EXPECT_EQ(budget.used(), 59 * kMiB);
    EXPECT_FALSE(second.Charge(2 * kMiB, true));
    EXPECT_EQ(budget.used(), 61 * kMiB);
    EXPECT_TRUE(small.Charge(kMiB, false));
    large.Credit(100 * kMiB);
    EXPECT_EQ(budget.used(), 3 * kMiB);
    EXPECT_OK(large.status());
  }
  EXPECT_EQ(budget.used(), 0);
}

TEST(MemoryBudgetTest, APoolsTasksAreChargedToTheirCall) {
  MemoryBudget budget(104 * kMiB);
  ThreadPool pool(3);
  CallMemory memory(budget);
  const ChargeTo call({&memory, /*refusable=*/true});
  std::vector<LargeVector<char>> arrays(16);
  pool.ParallelFor(arrays.size(), [&](size_t i) {
    for (int turn = 0; turn < 200; ++turn) LargeVector<char>{kMiB};
    arrays[i].Grow(4 * kMiB);
  });
  EXPECT_EQ(memory.held(), 64 * kMiB);
  EXPECT_THROW(pool.ParallelFor(2, [&](size_t i) { arrays[i].Grow(20 * kMiB); }), std::bad_alloc);
  arrays.clear();
  EXPECT_EQ(budget.used(), 0);
}

}  // namespace
}  // namespace rif::server
