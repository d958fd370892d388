#include "core/move/balance.h"

#include <iterator>
#include <utility>
#include <vector>

#include "absl/container/btree_set.h"
#include "core/base/check.h"
#include "core/base/prefetch.h"
#include "core/base/sort.h"
#include "core/move/move_table.h"

namespace rif {
namespace {

// Adds `count` starts, which next_cut() gives in descending order, in place.
template <typename NextCut>
void InsertCuts(Permutation& permutation, size_t count, NextCut next_cut) {
  LargeVector<Interval>& intervals = permutation.intervals;
  size_t unread = intervals.size();
  intervals.Grow(unread + count);
  for (size_t free = intervals.size(); free > unread;) {
    const uint64_t cut = next_cut();
    while (intervals[unread - 1].start > cut) intervals[--free] = intervals[--unread];
    const Interval& whole = intervals[unread - 1];
    RIF_DCHECK(whole.start < cut && cut < permutation.size);
    intervals[--free] = {cut, whole.symbol, whole.destination + (cut - whole.start)};
  }
}

// Works out the cuts without changing the permutation. It looks at every long image once, and then
// only at those in which a new cut has landed, until there is none.
class Balancer {
 public:
  Balancer(const Permutation& permutation, uint64_t bound)
      : permutation_(permutation), finder_(permutation), bound_(bound) {}

  absl::btree_set<uint64_t> Run(ThreadPool& pool) {
    // Only an interval longer than the bound can ever hold too many starts.
    const LargeVector<Image> images = GenerateSorted<Image>(
        permutation_.intervals.size(), permutation_.size,
        [&](size_t index, auto emit) {
          const Interval& interval = permutation_.intervals[index];
          if (permutation_.Length(index) > bound_ && interval.destination != interval.start) {
            emit({interval.destination, index});
          }
        },
        [](const Image& image) { return image.destination; }, pool);

    for (size_t i = 0; i < images.size(); ++i) {
      if (i + 16 < images.size()) PrefetchLine(&permutation_.intervals[images[i + 16].index]);
      const Image& image = images[i];
      const size_t too_many = finder_.Find(image.destination) + bound_;
      if (too_many < permutation_.intervals.size() &&
          permutation_.intervals[too_many].start <
              image.destination + permutation_.Length(image.index)) {
        SplitIfHeavy(image, image.destination);
      }
    }
    while (!unchecked_.empty()) {
      std::vector<uint64_t> round = std::exchange(unchecked_, {});
      std::ranges::sort(round);
      uint64_t checked_to = 0;
      for (const uint64_t cut : round) {
        if (cut < checked_to) continue;
        const Image* after = std::ranges::upper_bound(images, cut, {}, &Image::destination);
        if (after == images.begin()) continue;
        const Image& image = after[-1];
        if (cut - image.destination < permutation_.Length(image.index)) {
          checked_to = SplitIfHeavy(image, cut);
        }
      }
    }
    return std::move(cuts_);
  }

 private:
  struct Image {
    uint64_t destination;
    size_t index;
  };

  // Treats the piece of `image` that maps onto `position`, and returns where that piece's image
  // ends. A piece reaches from one cut to the next.
  uint64_t SplitIfHeavy(const Image& image, uint64_t position) {
    uint64_t begin = permutation_.intervals[image.index].start;
    uint64_t end = permutation_.End(image.index);
    const uint64_t shift = image.destination - begin;
    const auto next_cut = cuts_.upper_bound(position - shift);
    if (next_cut != cuts_.end()) end = std::min(end, *next_cut);
    if (next_cut != cuts_.begin()) begin = std::max(begin, *std::prev(next_cut));
    CollectStarts(begin + shift, end + shift);
    if (inside_.size() >= bound_) {
      const size_t half = bound_ / 2;
      for (size_t i = half; i + half <= inside_.size(); i += half) {
        cuts_.insert(inside_[i] - shift);
        unchecked_.push_back(inside_[i] - shift);
      }
    }
    return end + shift;
  }

  // Sets inside_ to the starts strictly between `begin` and `end`, ascending.
  void CollectStarts(uint64_t begin, uint64_t end) {
    inside_.clear();
    auto cut = cuts_.upper_bound(begin);
    for (size_t index = finder_.Find(begin);; ++index) {
      const uint64_t next = std::min(end, permutation_.End(index));
      for (; cut != cuts_.end() && *cut < next; ++cut) inside_.push_back(*cut);
      if (next == end) return;
      inside_.push_back(next);
    }
  }

  const Permutation& permutation_;
  const IntervalFinder finder_;
  const uint64_t bound_;
  absl::btree_set<uint64_t> cuts_;
  std::vector<uint64_t> unchecked_;
  std::vector<uint64_t> inside_;
};

bool IsBalanced(const Permutation& permutation, uint64_t bound) {
  const IntervalFinder finder(permutation);
  for (size_t index = 0; index < permutation.intervals.size(); ++index) {
    const uint64_t first = permutation.intervals[index].destination;
    if (finder.Find(first + permutation.Length(index) - 1) - finder.Find(first) >= bound)
      return false;
  }
  return true;
}

}  // namespace

void CapLengths(Permutation& permutation, uint64_t longest) {
  std::vector<uint64_t> cuts;
  for (size_t index = 0; index < permutation.intervals.size(); ++index) {
    const uint64_t end = permutation.End(index);
    for (uint64_t cut = permutation.intervals[index].start + longest; cut < end; cut += longest) {
      cuts.push_back(cut);
    }
  }
  InsertCuts(permutation, cuts.size(), [cut = cuts.rbegin()]() mutable { return *cut++; });
}

void ShortenCommonScans(Permutation& permutation, uint64_t most_cuts, ThreadPool& pool) {
  constexpr size_t kSlice = 1 << 16;
  const LargeVector<Interval>& intervals = permutation.intervals;
  const uint64_t worthwhile = std::max<uint64_t>(permutation.size / intervals.size() / 4, 16);
  const IntervalFinder finder(permutation);
  // Each cut, after the number of positions that it helps.
  using Cut = std::pair<uint64_t, uint64_t>;
  std::vector<std::vector<Cut>> found(intervals.size() / kSlice + 1);
  pool.ParallelSlices(intervals.size(), kSlice, [&](size_t begin, size_t end) {
    std::vector<size_t> long_ones;
    for (size_t index = begin; index < end; ++index) {
      if (permutation.Length(index) > worthwhile) long_ones.push_back(index);
    }
    for (size_t i = 0; i < long_ones.size(); ++i) {
      if (i + 32 < long_ones.size()) {
        finder.PrefetchBucket(intervals[long_ones[i + 32]].destination);
        finder.PrefetchIntervals(intervals[long_ones[i + 16]].destination);
      }
      const size_t index = long_ones[i];
      const Interval& interval = intervals[index];
      const uint64_t image_end = interval.destination + permutation.Length(index);
      for (size_t first = finder.Find(interval.destination), row = first;
           permutation.End(row++) < image_end;) {
        const uint64_t helped = std::min(permutation.End(row), image_end) - intervals[row].start;
        if (row - first <= MoveShape::kBlindScan || helped < worthwhile) continue;
        found[begin / kSlice].emplace_back(
            helped, interval.start + (intervals[row].start - interval.destination));
        first = row;
      }
    }
  });
  std::vector<Cut> cuts;
  for (const std::vector<Cut>& part : found) cuts.insert(cuts.end(), part.begin(), part.end());
  if (cuts.size() > most_cuts) {
    std::ranges::nth_element(cuts, cuts.begin() + most_cuts, std::greater());
    cuts.resize(most_cuts);
    std::ranges::sort(cuts, {}, &Cut::second);
  }
  InsertCuts(permutation, cuts.size(), [cut = cuts.rbegin()]() mutable { return cut++->second; });
}

void Balance(Permutation& permutation, uint64_t bound, ThreadPool& pool) {
  RIF_DCHECK(bound >= 4 && bound % 2 == 0);
  const absl::btree_set<uint64_t> cuts = Balancer(permutation, bound).Run(pool);
  InsertCuts(permutation, cuts.size(), [cut = cuts.rbegin()]() mutable { return *cut++; });
  RIF_DCHECK(IsBalanced(permutation, bound));
}

}  // namespace rif
