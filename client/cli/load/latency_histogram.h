// Latencies of any size in fixed memory.
#ifndef RIF_CLIENT_CLI_LOAD_LATENCY_HISTOGRAM_H_
#define RIF_CLIENT_CLI_LOAD_LATENCY_HISTOGRAM_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace rif::cli {

// Each power of two has 128 buckets, so a quantile is at most 0.8% too high and never too low.
class LatencyHistogram {
 public:
  void Add(uint64_t value) {
    const unsigned shift = std::bit_width(value >> (kPrecisionBits + 1));
    ++buckets_[(shift << kPrecisionBits) + (value >> shift)];
    ++count_;
    largest_ = std::max(largest_, value);
  }

  uint64_t count() const { return count_; }

  // The least value that this fraction of all values do not exceed; 0 if there are none.
  uint64_t Quantile(double fraction) const {
    const auto rank = static_cast<uint64_t>(std::ceil(fraction * static_cast<double>(count_)));
    size_t bucket = 0;
    for (uint64_t seen = buckets_[0]; seen < rank;) seen += buckets_[++bucket];
    const size_t shift = std::max<size_t>(bucket >> kPrecisionBits, 1) - 1;
    return std::min(largest_, ((bucket - (shift << kPrecisionBits) + 1) << shift) - 1);
  }

 private:
  static constexpr unsigned kPrecisionBits = 7;

  std::array<uint64_t, (65 - kPrecisionBits) << kPrecisionBits> buckets_ = {};
  uint64_t count_ = 0;
  uint64_t largest_ = 0;
};

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_LOAD_LATENCY_HISTOGRAM_H_
