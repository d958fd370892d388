// A permutation that shifts whole intervals, as the builder holds it.
#ifndef RIF_CORE_MOVE_INTERVALS_H_
#define RIF_CORE_MOVE_INTERVALS_H_

#include <algorithm>
#include <cstdint>

#include "core/base/large_vector.h"
#include "core/base/packed_array.h"
#include "core/base/prefetch.h"

namespace rif {

// Maps start + i to destination + i, up to the next interval's start. These are most of the memory
// of a build.
struct __attribute__((packed)) Interval {
  static constexpr uint64_t kLargestSize = uint64_t{1} << 43;
  static constexpr uint64_t kSymbols = 1 << 10;

  uint64_t start : 43;
  uint64_t symbol : 10;
  uint64_t destination : 43;
};

// Ascending by start, the first at 0. The destinations do not overlap, but for those of *holes*:
// intervals that are left out of the permutation, and lead to themselves.
struct Permutation {
  uint64_t size = 0;
  LargeVector<Interval> intervals;

  uint64_t End(size_t index) const {
    return index + 1 < intervals.size() ? intervals[index + 1].start : size;
  }
  uint64_t Length(size_t index) const { return End(index) - intervals[index].start; }
};

// Finds the interval of a position in about two reads. Valid until the intervals change.
class IntervalFinder {
 public:
  explicit IntervalFinder(const Permutation& permutation)
      : intervals_(permutation.intervals.data()),
        shift_(BitsFor(2 * permutation.size / permutation.intervals.size())),
        buckets_((permutation.size >> shift_) + 2) {
    for (const Interval& interval : permutation.intervals) {
      ++buckets_[(uint64_t{interval.start} >> shift_) + 1];
    }
    for (size_t i = 1; i < buckets_.size(); ++i) buckets_[i] += buckets_[i - 1];
  }

  size_t Find(uint64_t position) const {
    const uint64_t* bucket = &buckets_[position >> shift_];
    const auto is_before = [&](const Interval& interval) { return interval.start <= position; };
    return std::partition_point(intervals_ + bucket[0], intervals_ + bucket[1], is_before) -
           intervals_ - 1;
  }
  void PrefetchBucket(uint64_t position) const { PrefetchLine(&buckets_[position >> shift_]); }
  void PrefetchIntervals(uint64_t position) const {
    const Interval* first = intervals_ + buckets_[position >> shift_];
    PrefetchLine(first);
    PrefetchLine(first + 3);
  }

 private:
  const Interval* intervals_;
  unsigned shift_;
  LargeVector<uint64_t> buckets_;  // How many intervals start before each bucket.
};

}  // namespace rif

#endif  // RIF_CORE_MOVE_INTERVALS_H_
