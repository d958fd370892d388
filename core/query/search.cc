#include "core/query/search.h"

#include <array>

#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/query/kernel.h"

namespace rif {
namespace {

constexpr size_t kSearchLanes = 32;

template <typename Instructions>
class SearchWalker {
 public:
  struct Lane {
    Range range;
    const char* begin;
    const char* next;  // The pattern is read from here down to `begin`.
    Range* result;
    uint64_t anchor_steps;  // 1 while the separator is still to be matched.
  };

  SearchWalker(const TextIndex& index, Patterns patterns, const SearchOptions& options,
               Range* results)
      : index_(index), lf_(index.lf), patterns_(patterns), options_(options), results_(results) {
    for (size_t i = 0; i < kLookahead; ++i) LookAhead(i);
  }

  bool Start(Lane& lane) {
    const KmerTable& kmers = index_.kmers;
    while (started_ < patterns_.size()) {
      LookAhead(started_ + kLookahead);
      const std::string_view pattern = patterns_[started_];
      lane.result = &results_[started_++];
      lane.begin = pattern.data();
      lane.next = pattern.data() + pattern.size();
      lane.anchor_steps = options_.anchored;
      Range& range = lane.range;
      range.kmer_slot = lane.result->kmer_slot;
      if (range.kmer_slot < kmers.slots()) {
        const uint64_t first = kmers.cursors()[2 * range.kmer_slot];
        if (first == 0) {
          lane.result->unmatched = pattern.size() - kmers.k() + 1;
          continue;
        }
        range.first = lf_.Decode(first);
        range.last = lf_.Decode(kmers.cursors()[2 * range.kmer_slot + 1]);
        range.sample_row = nullptr;
        lane.next -= kmers.k();
        lf_.Prefetch(range.first.row);
        lf_.Prefetch(range.last.row);
      } else {
        range = Range::Everything(lf_, 0);
      }
      range.steps = lane.next - lane.begin + lane.anchor_steps;
      return true;
    }
    return false;
  }

  bool Step(Lane& lane) {
    Range& range = lane.range;
    if (lane.next == lane.begin) [[unlikely]] {
      if (std::exchange(lane.anchor_steps, 0) != 0) return WideStep(lane, kSeparator);
      range.count = CountSuffixes(range);
      *lane.result = range;
      return false;
    }
    const uint64_t symbol = index_.alphabet.SymbolOf(*--lane.next);
    if (NarrowWithinRow(lf_, symbol, range)) [[likely]] {
      lf_.Prefetch(range.first.row);
      return true;
    }
    return WideStep(lane, symbol);
  }

 private:
  static constexpr size_t kLookahead = 8;

  // Fetches the k-mer slot of a pattern that starts soon, and the text of a later one.
  void LookAhead(size_t pattern) {
    if (pattern >= patterns_.size()) return;
    results_[pattern].kmer_slot = index_.kmers.SlotOf(patterns_[pattern]);
    index_.kmers.cursors().Prefetch(2 * results_[pattern].kmer_slot);
    const std::string_view later = patterns_[std::min(pattern + kLookahead, patterns_.size() - 1)];
    __builtin_prefetch(later.data());
    __builtin_prefetch(later.data() + later.size() / 2);
    __builtin_prefetch(later.data() + later.size());
  }

  bool WideStep(Lane& lane, uint64_t symbol) {
    const uint64_t steps_left = lane.next - lane.begin + lane.anchor_steps + 1;
    if (!Narrow<Instructions>(lf_, index_.finder, symbol, steps_left, lane.range)) {
      if (options_.shortest_suffix > 0) KeepSuffix(lane);
      return false;
    }
    // The next step may look 8 rows inwards from each end.
    const MoveTable::Row first = lane.range.first.row;
    const MoveTable::Row last = lane.range.last.row;
    __builtin_prefetch(first - lf_.stride());
    __builtin_prefetch(first + 8 * lf_.stride());
    __builtin_prefetch(last - 6 * lf_.stride());
    __builtin_prefetch(last + 3 * lf_.stride());
    return true;
  }

  void KeepSuffix(Lane& lane) const {
    Range& result = *lane.result = lane.range;
    result.unmatched = lane.next + 1 - lane.begin;
    const uint64_t matched = patterns_[lane.result - results_].size() - result.unmatched;
    result.count = matched >= options_.shortest_suffix ? CountSuffixes(result) : 0;
  }

  uint64_t CountSuffixes(const Range& range) const {
    if (range.first.row == range.last.row) return lf_.Distance(range.first, range.last) + 1;
    MoveTable::Cursor first = lf_.Settle(range.first);
    const MoveTable::Cursor last = lf_.Settle(range.last);
    if (last.row > first.row + MoveShape::kRowsPerAnchor * lf_.stride()) {
      return std::min(lf_.PositionOf(last) - lf_.PositionOf(first) + 1, index_.size());
    }
    uint64_t count = 1;
    for (; first.row < last.row; first = lf_.First(first.row + lf_.stride())) {
      count += lf_.Distance(first, lf_.Last(first.row)) + 1;
    }
    return count + lf_.Distance(first, last);
  }

  const TextIndex& index_;
  const MoveTable lf_;
  const Patterns patterns_;
  const SearchOptions options_;
  Range* const results_;
  size_t started_ = 0;
};

absl::Status SearchSlice(const TextIndex& index, Patterns patterns, const SearchOptions& options,
                         Range* results, const Execution& execution) {
  return Dispatch([&]<typename Instructions>(Instructions) {
    SearchWalker<Instructions> walker(index, patterns, options, results);
    return Interleave<kSearchLanes>(walker, execution);
  });
}

// Too few patterns cannot hide each other's cache misses. So search their pieces first, side by
// side. A piece that starts a little early soon visits the very rows that its pattern will, and
// leaves them in the cache.
absl::Status Scout(const TextIndex& index, Patterns patterns, const Execution& execution) {
  constexpr size_t kMostPatterns = 4;
  constexpr uint64_t kCachedTableBytes = 1 << 21;
  constexpr size_t kCachedSteps = 1 << 16;
  if (patterns.size() > kMostPatterns || index.lf.shape().stored_bytes() < kCachedTableBytes) {
    return absl::OkStatus();
  }
  const size_t lead = index.kmers.k() + 3;
  const size_t most_pieces = kSearchLanes / std::max<size_t>(patterns.size(), 1);
  std::array<std::string_view, kSearchLanes> pieces;
  size_t count = 0;
  for (std::string_view pattern : patterns) {
    if (pattern.size() < 2 * lead) continue;
    pattern.remove_prefix(pattern.size() - std::min(pattern.size(), kCachedSteps));
    const size_t stride = std::max<size_t>(8, pattern.size() / most_pieces + 1);
    for (size_t begin = 0; begin + lead < pattern.size(); begin += stride) {
      pieces[count++] = pattern.substr(begin, stride + lead);
    }
  }
  if (count == 0) return absl::OkStatus();
  std::array<Range, kSearchLanes> unused;
  return SearchSlice(index, {pieces.data(), count}, {}, unused.data(), execution);
}

size_t TotalBytes(Patterns patterns) {
  size_t bytes = 0;
  for (const std::string_view pattern : patterns) bytes += pattern.size();
  return bytes;
}

}  // namespace

StrandedPatterns::StrandedPatterns(const Alphabet& alphabet, Patterns patterns, bool both_strands)
    : all_(patterns) {
  if (!both_strands) return;
  reversed_.resize(TotalBytes(patterns));
  views_.reserve(2 * patterns.size());
  char* next = reversed_.data();
  for (const std::string_view pattern : patterns) {
    pattern.copy(next, pattern.size());
    ReverseComplement({next, pattern.size()}, alphabet.PartnerOfA());
    views_.push_back(pattern);
    views_.emplace_back(next, pattern.size());
    next += pattern.size();
  }
  all_ = views_;
}

absl::StatusOr<std::vector<Range>> Search(const TextIndex& index, Patterns patterns,
                                          const SearchOptions& options,
                                          const Execution& execution) {
  const size_t strands = options.both_strands ? 2 : 1;
  std::vector<Range> ranges(patterns.size() * strands);
  constexpr size_t kBytesWorthAThread = 40'000;
  const size_t least =
      std::max(kSearchLanes, kBytesWorthAThread * patterns.size() / (TotalBytes(patterns) + 1));
  RIF_RETURN_IF_ERROR(
      ForEachSlice(patterns.size(), least, 4096, execution, [&](size_t begin, size_t end) {
        const StrandedPatterns slice(index.alphabet, patterns.subspan(begin, end - begin),
                                     options.both_strands);
        RIF_RETURN_IF_ERROR(Scout(index, slice.all(), execution));
        return SearchSlice(index, slice.all(), options, &ranges[begin * strands], execution);
      }));
  if (options.anchored && options.both_strands) {
    // A document that starts with a palindrome is still one document.
    for (size_t i = 0; i < ranges.size(); i += 2) {
      if (ranges[i].count > 0 && ranges[i].first.row == ranges[i + 1].first.row &&
          index.lf.Distance(ranges[i].first, ranges[i + 1].first) == 0) {
        ranges[i + 1].count = 0;
      }
    }
  }
  return ranges;
}

}  // namespace rif
