#include "core/query/search/search_walk.h"

#include <array>
#include <bit>
#include <cstddef>

#include "core/base/prefetch.h"
#include "core/base/status_macros.h"
#include "core/lanes/instruction_set.h"
#include "core/query/search/search_lanes.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/dispatch.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

static_assert(offsetof(Range, first) == offsetof(SearchState, first_row) &&
              offsetof(Range, last) == offsetof(SearchState, last_row) &&
              offsetof(Range, sample_row) == offsetof(SearchState, sample_row) &&
              offsetof(Range, steps) == offsetof(SearchState, steps) &&
              offsetof(Range, unmatched) == offsetof(SearchState, left) &&
              offsetof(Range, next) == offsetof(SearchState, next));

// Enough to fill the lanes while others wait. The rows of more would not stay in the cache.
constexpr size_t kMostWalks = kLanes + 64;

template <typename T>
class WaitingLine {
 public:
  void Add(const T& item) {
    RIF_DCHECK(size_ < kMostWalks);
    items_[size_++] = item;
  }
  T Pop() { return items_[--size_]; }
  size_t size() const { return size_; }
  std::span<T> items() { return {items_.data(), size_}; }
  // Items may be added while these are read, though no more than have been read.
  std::span<T> TakeAll() { return {items_.data(), std::exchange(size_, 0)}; }

 private:
  std::array<T, kMostWalks> items_;
  size_t size_ = 0;
};

// Each search works in its range, and is in one line or in a lane. A prefetch that misses the TLB
// holds the processor up unless others follow it closely, so they are made for a line at a time.
template <typename Instructions>
class SearchWalker {
 public:
  SearchWalker(const TextIndex& index, Patterns patterns, const SearchOptions& options,
               Range* ranges)
      : index_(index),
        lf_(index.lf),
        patterns_(patterns),
        options_(options),
        ranges_(ranges),
        lanes_(index) {}

  absl::Status Run(const Execution& execution) {
    // Only a damaged table needs more, for a scan and two seeks.
    constexpr uint64_t kMostRoundsAStep = 2 * MoveShape::kLongestScan;
    uint64_t next_checkpoint = kRoundsPerCheckpoint;
    LookAhead();
    for (uint64_t round = 0; ended_ < patterns_.size(); ++round) {
      Start();
      ScanBlocks();
      FindBlocks();
      if (started_ - ended_ < kFewWalks) {
        StepOneByOne();
      } else {
        round += SweepLanes();
        Skip();
        BeginSeeks();
      }
      End();
      RIF_DCHECK(started_ - ended_ == Waiting() + lanes_.size());
      if (round < next_checkpoint) continue;
      next_checkpoint = round + kRoundsPerCheckpoint;
      if (round / kMostRoundsAStep > steps_) return DamagedIndex();
      RIF_RETURN_IF_ERROR(Checkpoint(execution));
    }
    return absl::OkStatus();
  }

 private:
  using Row = MoveTable::Row;
  static constexpr size_t kGroup = 32;  // Patterns start together.
  static constexpr size_t kFewWalks = 16;

  // The ends of a range on their way to rows with `symbol`.
  struct Seek {
    Range* range;
    uint64_t symbol;
    Row first;
    Row last;
  };

  size_t Waiting() const {
    size_t waiting = seeking_.size() + scanning_.size();
    for (const auto& line : lines_) waiting += line.size();
    return waiting;
  }

  void GoOn(Range& range, SearchNeed need) {
    lines_[range.unmatched > 0 ? need : kNeedsCount].Add(&range);
  }

  // Fetches the k-mer slots of the next group of patterns, and the text of the group after.
  void LookAhead() {
    const KmerTable& kmers = index_.kmers;
    const size_t end = std::min(started_ + kGroup, patterns_.size());
    for (size_t i = started_; i < end; ++i) ranges_[i].kmer_slot = kmers.SlotOf(patterns_[i]);
    for (size_t i = started_; i < end; ++i) kmers.Prefetch(ranges_[i].kmer_slot);
    for (size_t i = end; i < std::min(end + kGroup, patterns_.size()); ++i) {
      PrefetchLine(patterns_[i].data());
      PrefetchLine(patterns_[i].data() + patterns_[i].size() / 2);
      PrefetchLine(patterns_[i].data() + patterns_[i].size());
    }
  }

  void Start() {
    if (started_ == patterns_.size() || started_ - ended_ + kGroup > kMostWalks) return;
    const KmerTable& kmers = index_.kmers;
    for (const size_t end = std::min(started_ + kGroup, patterns_.size()); started_ < end;) {
      const std::string_view pattern = patterns_[started_];
      uint64_t left = pattern.size();
      Range& range = ranges_[started_++];
      steps_ += left;
      if (range.first.row != nullptr) {
        range.next = pattern.data() + range.unmatched - 1;
        GoOn(range, range.first.row == range.last.row ? kNeedsLane : kNeedsSkip);
        continue;
      }
      if (range.kmer_slot < kmers.slots() && !options_.at_ends) {
        left -= kmers.k();
        const uint64_t first = kmers.cursors()[2 * range.kmer_slot];
        if (first == 0) {
          range.unmatched = left + 1;
          ++ended_;
          continue;
        }
        range.first = lf_.Decode(first);
        range.last = lf_.Decode(kmers.cursors()[2 * range.kmer_slot + 1]);
      } else {
        range = Range::Everything(lf_, 0);
        // The terminator and the separators sort first.
        if (options_.at_ends) range.last = lf_.Find(index_.documents.size());
      }
      range.steps = range.unmatched = left;
      range.next = pattern.data() + left - 1;
      GoOn(range, kNeedsSkip);
    }
    LookAhead();
    PrefetchSkips();
  }

  // Sweeps until enough other work has gathered. Returns the number of rounds.
  uint64_t SweepLanes() {
    PrefetchSkips();
    while (lines_[kNeedsLane].size() > 0 && lanes_.size() < kLanes)
      lanes_.Admit(*lines_[kNeedsLane].Pop());
    const size_t waiting = lines_[kNeedsSkip].size() + seeking_.size() + scanning_.size();
    const size_t enough = waiting > lanes_.size() / 2 ? 0 : lanes_.size() / 4;
    const uint64_t rounds = lanes_.Sweep(enough, [&](Range& range) { GoOn(range, kNeedsSkip); });
    PrefetchSkips();
    return rounds;
  }

  void PrefetchSkips() {
    const uint64_t stride = lf_.stride();
    for (const Range* range : lines_[kNeedsSkip].items().subspan(prefetched_skips_)) {
      PrefetchLine(range->first.row + stride - 8);
      PrefetchLine(range->first.row + 7 * stride + 7);
      PrefetchLine(range->last.row - 3 * stride - 8);
      PrefetchLine(range->last.row + 3 * stride + 7);
    }
    prefetched_skips_ = lines_[kNeedsSkip].size();
  }

  void Skip() {
    prefetched_skips_ = 0;
    const std::span<Range*> ranges = lines_[kNeedsSkip].TakeAll();
    if (ranges.empty()) return;
    alignas(64) uint64_t states[kMostWalks + 8];
    alignas(64) uint64_t needs[kMostWalks + 8];
    for (size_t i = 0; i < ranges.size() + 7; ++i)
      states[i] = AddressOf(ranges[std::min(i, ranges.size() - 1)]);
    if (lf_.stride() > 8) {
      std::fill_n(needs, ranges.size(), kNeedsSeek);
    } else {
      StepsInUse().search_skipping(lf_.layout(), index_.alphabet.symbols(), states, ranges.size(),
                                   needs);
    }
    const size_t prefetched = lines_[kNeedsLane].size();
    for (size_t i = 0; i < ranges.size(); ++i) lines_[needs[i]].Add(ranges[i]);
    for (const Range* range : lines_[kNeedsLane].items().subspan(prefetched)) {
      PrefetchLine(range->first.row + lf_.stride() - 8);
      PrefetchLine(range->last.row + lf_.stride() + 7);
    }
  }

  void BeginSeeks() {
    for (Range* range : lines_[kNeedsSeek].TakeAll()) {
      SettleEnds(lf_, *range);
      const Seek seek = {range, index_.alphabet.SymbolOf(*range->next), range->first.row,
                         range->last.row};
      seeking_.Add(seek);
      index_.finder.PrefetchMarks(seek.first, seek.symbol);
      index_.finder.PrefetchMarks(seek.last, seek.symbol);
    }
  }

  void FindBlocks() {
    for (Seek seek : seeking_.TakeAll()) {
      seek.first = index_.finder.NextMarked(seek.first, seek.symbol);
      seek.last = index_.finder.PreviousMarked(seek.last, seek.symbol);
      if (seek.first == nullptr || seek.last == nullptr || seek.first > seek.last) {
        lines_[kNeedsNothing].Add(seek.range);
      } else {
        scanning_.Add(seek);
      }
    }
    const uint64_t bytes = index_.finder.block_rows() * lf_.stride();
    for (const Seek& seek : scanning_.items()) {
      const Row above = seek.last + lf_.stride() - bytes;
      for (uint64_t offset = 0; offset < bytes + 64; offset += 64) {
        PrefetchLine(seek.first + std::min(offset, bytes));
        PrefetchLine(above + std::min(offset, bytes));
      }
    }
  }

  // A block may have had the symbol only behind the end that was in it, which then seeks again.
  void ScanBlocks() {
    const uint64_t stride = lf_.stride();
    const uint64_t rows = index_.finder.block_rows();
    for (Seek seek : scanning_.TakeAll()) {
      uint64_t down = 0;
      uint64_t up = 0;
      const Row above = seek.last - (rows - 1) * stride;
      for (uint64_t i = 0; i < rows; i += 8) {
        down |= uint64_t{Instructions::MatchEight(lf_, seek.first + i * stride, seek.symbol)} << i;
        up |= uint64_t{Instructions::MatchEight(lf_, above + i * stride, seek.symbol)} << i;
      }
      seek.first += std::countr_zero(down | uint64_t{1} << rows) * stride;
      seek.last -= (rows - std::bit_width(up)) * stride;
      Range& range = *seek.range;
      if (seek.first > seek.last) {
        lines_[kNeedsNothing].Add(&range);
      } else if (down == 0 || up == 0) {
        seeking_.Add(seek);
      } else {
        MoveFromRows(lf_, seek.first, seek.last, range.unmatched--, range);
        --range.next;
        GoOn(range, seek.first == seek.last ? kNeedsLane : kNeedsSkip);
      }
    }
  }

  // With few searches the time to each step's end counts, and that is shorter without vectors.
  void StepOneByOne() {
    WaitingLine<Range*>& line = lines_[kNeedsSkip];
    lanes_.EvictAll([&](Range& range) { GoOn(range, kNeedsSkip); });
    while (lines_[kNeedsLane].size() > 0) line.Add(lines_[kNeedsLane].Pop());
    // With no other search to give a turn to, one may run ahead.
    const uint64_t most_steps = line.size() == 1 ? 32 : 1;
    for (Range* range : line.TakeAll()) {
      if (!NarrowWithinRows(lf_, index_.alphabet, most_steps, *range)) {
        if (!Narrow<Instructions>(lf_, index_.finder, index_.alphabet.SymbolOf(*range->next),
                                  range->unmatched, *range)) {
          lines_[kNeedsNothing].Add(range);
          continue;
        }
        --range->unmatched;
        --range->next;
      }
      GoOn(*range, kNeedsSkip);
    }
    prefetched_skips_ = 0;
    PrefetchSkips();
  }

  void End() {
    ended_ += lines_[kNeedsNothing].size() + lines_[kNeedsCount].size();
    for (Range* range : lines_[kNeedsNothing].TakeAll()) {
      const uint64_t matched = patterns_[range - ranges_].size() - range->unmatched;
      if (options_.shortest_suffix > 0 && matched >= options_.shortest_suffix)
        range->count = CountSuffixes(lf_, *range);
    }
    for (Range* range : lines_[kNeedsCount].TakeAll()) {
      range->steps += options_.anchored;
      if (!options_.anchored || Narrow<Instructions>(lf_, index_.finder, kSeparator, 1, *range))
        range->count = CountSuffixes(lf_, *range);
    }
  }

  const TextIndex& index_;
  const MoveTable lf_;
  const Patterns patterns_;
  const SearchOptions options_;
  Range* const ranges_;
  size_t started_ = 0;
  size_t ended_ = 0;
  uint64_t steps_ = 0;  // Of the patterns started.
  size_t prefetched_skips_ = 0;
  RangeLanes lanes_;
  std::array<WaitingLine<Range*>, kNeedsNothing + 1> lines_;  // By SearchNeed.
  WaitingLine<Seek> seeking_;                                 // For the bitmap.
  WaitingLine<Seek> scanning_;                                // For the blocks that it led to.
};

}  // namespace

absl::Status WalkSearches(const TextIndex& index, Patterns patterns, const SearchOptions& options,
                          Range* ranges, const Execution& execution) {
  return Dispatch([&]<typename Instructions>(Instructions) {
    return SearchWalker<Instructions>(index, patterns, options, ranges).Run(execution);
  });
}

}  // namespace rif
