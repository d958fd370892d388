#include "client/cli/load/latency_histogram.h"

#include <gtest/gtest.h>

#include <random>
#include <vector>

namespace rif::cli {
namespace {

TEST(LatencyHistogram, QuantilesAreCloseAboveTheExactOnes) {
  LatencyHistogram histogram;
  EXPECT_EQ(histogram.Quantile(0.5), 0);
  std::mt19937_64 random(1);
  std::vector<uint64_t> values = {0, ~uint64_t{0}};
  while (values.size() < 4096) {
    const uint64_t shift = random() % 64;
    values.push_back(random() >> shift);
  }
  for (const uint64_t value : values) histogram.Add(value);
  std::ranges::sort(values);
  for (size_t rank = 1; rank <= values.size(); ++rank) {
    const uint64_t exact = values[rank - 1];
    const uint64_t quantile = histogram.Quantile(static_cast<double>(rank) / 4096);
    ASSERT_GE(quantile, exact);
    ASSERT_LE(quantile - exact, exact / 128);
  }
}

}  // namespace
}  // namespace rif::cli
