#include <algorithm>
#include <numeric>
#include <random>

#include "core/move/move_builder.h"
#include "tests/support/test_support.h"

namespace rif::test {
namespace {

// Intervals of these lengths, whose destinations come in the given order.
Permutation MakePermutation(const std::vector<uint64_t>& lengths,
                            const std::vector<size_t>& order) {
  Permutation permutation;
  for (const uint64_t length : lengths) {
    permutation.intervals.push_back({permutation.size, permutation.intervals.size() % 3, 0});
    permutation.size += length;
  }
  uint64_t destination = 0;
  for (const size_t index : order)
    permutation.intervals[index].destination =
        std::exchange(destination, destination + lengths[index]);
  return permutation;
}

void ExpectBalancedAndUnchanged(const std::vector<uint64_t>& lengths,
                                const std::vector<size_t>& order) {
  const Permutation original = MakePermutation(lengths, order);
  ThreadPool pool(2);
  for (const MoveOptions& options :
       {MoveOptions{3, false, 8}, MoveOptions{3, true, 16}, MoveOptions{3, false, 6}}) {
    Permutation rows = MakePermutation(lengths, order);
    const BuiltMoveTable built(rows, options, pool);
    const MoveTable table = built.view();
    ASSERT_OK(table.CheckStructure("test"));
    ASSERT_LE(table.shape().rows, 2 * lengths.size());
    for (uint64_t number = 0; number < table.shape().rows; ++number) {
      const MoveTable::Cursor moved = table.Move({table.RowAt(number), rows.End(number) - 1});
      ASSERT_LT(table.NumberOf(table.Settle(moved).row) - table.NumberOf(moved.row),
                options.scan_bound);
    }
    for (size_t i = 0; i < lengths.size(); ++i) {
      for (const uint64_t offset : {uint64_t{0}, lengths[i] / 3, lengths[i] - 1}) {
        const MoveTable::Cursor cursor = table.Find(original.intervals[i].start + offset);
        ASSERT_EQ(table.Symbol(cursor.row), i % 3);
        ASSERT_EQ(table.PositionOf(table.Settle(table.Move(cursor))),
                  original.intervals[i].destination + offset);
      }
    }
  }
}

// One long interval lands on all the short ones, and then its pieces on each other.
TEST(MoveTableTest, BalancesOneIntervalOverMany) {
  for (const uint64_t long_length : {3000, 3001, 12000, 1000000}) {
    std::vector<uint64_t> lengths(3000, 1);
    lengths.push_back(long_length);
    std::vector<size_t> order(lengths.size());
    std::iota(order.rbegin(), order.rend(), 0);
    ExpectBalancedAndUnchanged(lengths, order);
  }
}

TEST(MoveTableTest, BalancesSkewedRandomIntervalsPast32Bits) {
  std::mt19937_64 random(3);
  for (int round = 0; round < 60; ++round) {
    std::vector<uint64_t> lengths(1 + random() % 600);
    for (uint64_t& length : lengths)
      length = 1 + (random() % 20 == 0 ? random() >> (63 - round % 39) : 0);
    std::vector<size_t> order(lengths.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::shuffle(order, random);
    ExpectBalancedAndUnchanged(lengths, order);
  }
}

}  // namespace
}  // namespace rif::test
