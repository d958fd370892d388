#include "core/construct/sorting/induced_sort.h"

#include <algorithm>
#include <numeric>
#include <random>

#include "tests/support/test_support.h"

namespace rif::test {
namespace {

TEST(InducedSortTest, EqualsComparisonSorting) {
  std::mt19937_64 random(4);
  for (int round = 0; round < 300; ++round) {
    const size_t letters = 1 + random() % (round % 2 == 0 ? 3 : 300);
    std::vector<uint16_t> text(random() % 300);
    const size_t period = 1 + random() % 200;
    for (size_t i = 0; i < text.size(); ++i)
      text[i] = i < period ? 1 + random() % letters : text[i - period];
    text.push_back(0);
    std::vector<uint64_t> order(text.size());
    InducedSorter<uint16_t, uint64_t>::Sort(text, letters + 1, order);
    std::vector<uint64_t> expected(text.size());
    std::iota(expected.begin(), expected.end(), 0);
    std::ranges::sort(expected, [&](uint64_t left, uint64_t right) {
      return std::ranges::lexicographical_compare(std::span(text).subspan(left),
                                                  std::span(text).subspan(right));
    });
    ASSERT_EQ(order, expected);
  }
}

}  // namespace
}  // namespace rif::test
