#include "core/query/search.h"

#include <array>

#include "core/base/nucleotides.h"
#include "core/base/prefetch.h"
#include "core/base/status_macros.h"
#include "core/query/kernel.h"

namespace rif {
namespace {

// Each search works in its result, but while it runs the two cursors are in its lane.
template <typename Instructions>
class SearchWalker {
 public:
  SearchWalker(const TextIndex& index, Patterns patterns, const SearchOptions& options,
               Range* results)
      : index_(index), lf_(index.lf), patterns_(patterns), options_(options), results_(results) {
    LookAhead(0);
  }

  bool Start(size_t lane) {
    const KmerTable& kmers = index_.kmers;
    while (started_ < patterns_.size()) {
      if (started_ % kGroup == 0) LookAhead(started_ + kGroup);
      const size_t pattern = lanes_.pattern.at[lane] = started_++;
      uint64_t left = patterns_[pattern].size();
      Range& range = results_[pattern];
      if (range.kmer_slot < kmers.slots()) {
        left -= kmers.k();
        const uint64_t first = kmers.cursors()[2 * range.kmer_slot];
        if (first == 0) {
          range.unmatched = left + 1;
          continue;
        }
        range.first = lf_.Decode(first);
        range.last = lf_.Decode(kmers.cursors()[2 * range.kmer_slot + 1]);
      } else {
        range = Range::Everything(lf_, 0);
      }
      range.steps = left + options_.anchored;
      lanes_.anchor_steps.at[lane] = options_.anchored;
      Suspend(lane, range, left);
      return true;
    }
    return false;
  }

  // With few lanes the time to each step's end counts, and that is shorter without vectors.
  uint64_t Sweep(size_t begin, size_t end) {
    PrefetchSuspended();
    swept_ = end >= 16 && !std::is_same_v<Instructions, PortableInstructions>;
    alone_ = end == 1;
    return swept_ ? step_(layout_, index_.alphabet.symbols(), lanes_.walk, begin, end)
                  : LowMask(end - begin);
  }

  bool Step(size_t lane) {
    SearchLanes& walk = lanes_.walk;
    const std::string_view pattern = patterns_[lanes_.pattern.at[lane]];
    Range& range = results_[lanes_.pattern.at[lane]];
    range.first = {reinterpret_cast<MoveTable::Row>(walk.first_row.at[lane]),
                   walk.first_position.at[lane]};
    range.last = {reinterpret_cast<MoveTable::Row>(walk.last_row.at[lane]),
                  walk.last_position.at[lane]};
    uint64_t left = walk.left.at[lane];
    if (alone_) left = RunAhead(pattern, left, range);
    uint64_t& anchor_steps = lanes_.anchor_steps.at[lane];
    uint64_t symbol = kSeparator;
    if (left > 0) {
      symbol = index_.alphabet.SymbolOf(pattern[--left]);
    } else if (std::exchange(anchor_steps, 0) == 0) {
      range.count = CountSuffixes(range);
      return false;
    }
    if ((!swept_ && NarrowWithinRow(lf_, symbol, range)) ||
        Narrow<Instructions>(lf_, index_.finder, symbol, left + anchor_steps + 1, range)) {
      Suspend(lane, range, left);
      return true;
    }
    range.unmatched = left + 1;
    if (options_.shortest_suffix > 0 &&
        pattern.size() - range.unmatched >= options_.shortest_suffix) {
      range.count = CountSuffixes(range);
    }
    return false;
  }

  void Copy(size_t from, size_t to) { CopyLane(lanes_, from, to); }

 private:
  // A prefetch that misses the TLB holds the processor up, unless others follow it closely. So the
  // prefetches outside the sweeps are made in groups.
  static constexpr size_t kGroup = 32;

  // Fetches the k-mer slots of the patterns from `begin`, and the text of those after.
  void LookAhead(size_t begin) {
    const size_t end = std::min(begin + kGroup, patterns_.size());
    for (size_t i = begin; i < end; ++i) results_[i].kmer_slot = index_.kmers.SlotOf(patterns_[i]);
    for (size_t i = begin; i < end; ++i) index_.kmers.cursors().Prefetch(2 * results_[i].kmer_slot);
    for (size_t i = end; i < std::min(end + kGroup, patterns_.size()); ++i) {
      PrefetchLine(patterns_[i].data());
      PrefetchLine(patterns_[i].data() + patterns_[i].size() / 2);
      PrefetchLine(patterns_[i].data() + patterns_[i].size());
    }
  }

  // A step may look 8 rows inwards from each end.
  void PrefetchSuspended() {
    const uint64_t stride = lf_.stride();
    for (const size_t lane : std::span(suspended_.data(), std::exchange(suspended_count_, 0))) {
      const auto first = reinterpret_cast<MoveTable::Row>(lanes_.walk.first_row.at[lane]);
      const auto last = reinterpret_cast<MoveTable::Row>(lanes_.walk.last_row.at[lane]);
      PrefetchLine(first - stride);
      PrefetchLine(first + 8 * stride);
      PrefetchLine(last - 6 * stride);
      PrefetchLine(last + 3 * stride);
    }
  }

  // Takes easy steps while there is no other lane to give a turn to. Returns the bytes left.
  uint64_t RunAhead(std::string_view pattern, uint64_t left, Range& result) const {
    constexpr uint64_t kMostSteps = 32;
    Range range = result;
    for (const uint64_t least = left - std::min(left, kMostSteps); left > least; --left) {
      if (!NarrowWithinRow(lf_, index_.alphabet.SymbolOf(pattern[left - 1]), range)) break;
    }
    result = range;
    return left;
  }

  void Suspend(size_t lane, const Range& range, uint64_t left) {
    SearchLanes& walk = lanes_.walk;
    walk.first_row.at[lane] = AddressOf(range.first.row);
    walk.first_position.at[lane] = range.first.position;
    walk.last_row.at[lane] = AddressOf(range.last.row);
    walk.last_position.at[lane] = range.last.position;
    walk.left.at[lane] = left;
    walk.next.at[lane] = AddressOf(patterns_[lanes_.pattern.at[lane]].data() + left - (left > 0));
    suspended_[suspended_count_++] = lane;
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

  struct {
    SearchLanes walk;
    LaneColumn pattern;
    LaneColumn anchor_steps;  // 1 while the separator is still to be matched.
  } lanes_;
  const TextIndex& index_;
  const MoveTable lf_;
  const RowLayout layout_ = lf_.layout();
  const decltype(LaneSteps::search) step_ = StepsInUse().search;
  std::array<size_t, kLanes> suspended_;  // The lanes stepped or started since the last sweep.
  size_t suspended_count_ = 0;
  bool swept_ = false;
  bool alone_ = false;
  const Patterns patterns_;
  const SearchOptions options_;
  Range* const results_;
  size_t started_ = 0;
};

size_t TotalBytes(Patterns patterns) {
  size_t bytes = 0;
  for (const std::string_view pattern : patterns) bytes += pattern.size();
  return bytes;
}

absl::Status SearchSlice(const TextIndex& index, Patterns patterns, const SearchOptions& options,
                         Range* results, const Execution& execution) {
  return Dispatch([&]<typename Instructions>(Instructions) {
    SearchWalker<Instructions> walker(index, patterns, options, results);
    return Interleave(walker, TotalBytes(patterns) + 2 * patterns.size(), execution);
  });
}

}  // namespace

absl::Status Scout(const TextIndex& index, Patterns patterns, const Execution& execution) {
  constexpr size_t kMostPatterns = 4;
  constexpr size_t kMostPieces = 32;
  constexpr uint64_t kCachedTableBytes = 1 << 21;
  constexpr size_t kCachedSteps = 1 << 16;
  if (patterns.size() > kMostPatterns || index.lf.shape().stored_bytes() < kCachedTableBytes) {
    return absl::OkStatus();
  }
  const size_t lead = index.kmers.k() + 3;
  const size_t most_pieces = kMostPieces / std::max<size_t>(patterns.size(), 1);
  std::array<std::string_view, kMostPieces> pieces;
  size_t count = 0;
  for (std::string_view pattern : patterns) {
    if (pattern.size() < 2 * lead) continue;
    pattern.remove_prefix(pattern.size() - std::min(pattern.size(), kCachedSteps));
    const size_t stride = std::max<size_t>(14, pattern.size() / most_pieces + 1);
    for (size_t begin = 0; begin + lead < pattern.size(); begin += stride) {
      pieces[count++] = pattern.substr(begin, stride + lead);
    }
  }
  if (count == 0) return absl::OkStatus();
  std::array<Range, kMostPieces> unused;
  return SearchSlice(index, {pieces.data(), count}, {}, unused.data(), execution);
}

StrandedPatterns::StrandedPatterns(const Alphabet& alphabet, Patterns patterns, bool both_strands)
    : all_(patterns) {
  if (!both_strands) return;
  reversed_.resize(TotalBytes(patterns));
  views_.reserve(2 * patterns.size());
  // U in a query to DNA, or T in one to RNA, matches nothing forwards, so it must not backwards.
  const char foreign = alphabet.PartnerOfA() == 'T' ? 'U' : 'T';
  const bool has_foreign = alphabet.SymbolOf(foreign) != Alphabet::kAbsent;
  char* next = reversed_.data();
  for (const std::string_view pattern : patterns) {
    pattern.copy(next, pattern.size());
    ReverseComplement({next, pattern.size()}, alphabet.PartnerOfA());
    for (const char letter : {foreign, static_cast<char>(foreign - 'A' + 'a')}) {
      for (size_t at = 0; !has_foreign && (at = pattern.find(letter, at)) != std::string_view::npos;
           ++at) {
        next[pattern.size() - 1 - at] = letter;
      }
    }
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
  constexpr size_t kMostCopiedBytes = 1 << 25;  // For a slice's reverse complements.
  const size_t mean_bytes = TotalBytes(patterns) / (patterns.size() + 1) + 1;
  const size_t least = std::max(kLanes, kBytesWorthAThread / mean_bytes);
  const size_t most = std::min<size_t>(4096, kMostCopiedBytes / mean_bytes + 1);
  RIF_RETURN_IF_ERROR(
      ForEachSlice(patterns.size(), least, most, execution, [&](size_t begin, size_t end) {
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
