#include "core/query/search/stride_walk.h"

#include <algorithm>
#include <array>
#include <bit>

#include "core/base/check.h"
#include "core/base/prefetch.h"
#include "core/base/status_macros.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/dispatch.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

class StrideWalker {
 public:
  StrideWalker(const StrideTable& strides, Patterns patterns, const SearchOptions& options,
               Range* ranges, std::vector<StrideSearch>& left)
      : strides_(strides),
        moves_(strides.moves()),
        last_row_(moves_.RowAt(moves_.shape().rows - 1)),
        letters_(strides.letters()),
        patterns_(patterns),
        options_(options),
        ranges_(ranges),
        left_(left) {}

  absl::Status Run(std::span<const StrideSearch> searches, const Execution& execution) {
    Lane lanes[kStrideLanes];
    size_t busy = 0;
    // A new search sits the rest of its round out, while its rows arrive.
    const auto admit = [&] {
      const size_t most = std::min(busy + kGroup, kStrideLanes);
      for (; busy < most && !searches.empty(); searches = searches.subspan(1)) {
        const StrideSearch& search = lanes[busy++].search = searches[0];
        Prefetch(search);
        PrefetchInside(search.first.row, search.last.row);
      }
    };
    for (uint64_t round = 1; busy > 0 || !searches.empty(); ++round) {
      // A prefetch that misses the TLB holds the processor up unless others follow it closely, but
      // too many in a row are dropped. So steps and prefetches take turns, a few lanes at a time.
      // The last lane, which fills a gap, is done for this round.
      size_t end = busy;
      do {
        const size_t begin = end - std::min(end, kGroup);
        for (size_t lane = end; lane-- > begin;) {
          if (!Step(lanes[lane].search)) lanes[lane].search = lanes[--busy].search;
        }
        for (size_t lane = begin; lane < std::min(end, busy); ++lane) Prefetch(lanes[lane].search);
        admit();
        end = begin;
      } while (end > 0);
      if (busy <= kGroup && searches.empty() && round % kScoutedStrides == 1) {
        for (size_t lane = 0; lane < busy; ++lane) Scout(lanes[lane].search);
      }
      if (round % kRoundsPerCheckpoint == 0) RIF_RETURN_IF_ERROR(Checkpoint(execution));
    }
    return absl::OkStatus();
  }

 private:
  using Cursor = MoveTable::Cursor;
  using Row = MoveTable::Row;
  static constexpr size_t kStrideLanes = 64;
  static constexpr size_t kGroup = 4;
  static constexpr size_t kScoutedStrides = 32;

  // Spares a lone search the clearing of all the other lanes.
  union Lane {
    Lane() {}
    StrideSearch search;
  };

  void Prefetch(const StrideSearch& search) const {
    const uint64_t reach = (MoveShape::kBlindScan + 1) * moves_.stride() - 1;
    PrefetchLine(search.first.row);
    PrefetchLine(search.first.row + reach);
    PrefetchLine(search.last.row);
    PrefetchLine(search.last.row + reach);
    PrefetchLine(search.text + std::max(search.unmatched, 2 * letters_) - 2 * letters_);
  }

  // For the range of a k-mer, in which a stride skips many rows.
  void PrefetchInside(Row first, Row last) const {
    constexpr uint64_t kMostBytes = 384;
    const uint64_t bytes = last - first;
    for (uint64_t offset = 64; offset < std::min(bytes / 2 + 32, kMostBytes); offset += 64) {
      PrefetchLine(first + offset);
      PrefetchLine(last - offset);
    }
  }

  // A lone search waits for each of its rows in turn. But after each stride its range will lie
  // within that of the k-mer which it has then read last. Those are all known now, so their misses
  // overlap.
  void Scout(const StrideSearch& search) const {
    const uint64_t k = strides_.kmer_length();
    const PackedArray& cursors = strides_.kmer_cursors();
    const size_t count = std::min(search.unmatched / letters_, kScoutedStrides);
    std::array<uint64_t, kScoutedStrides> slots;
    for (size_t i = 0; i < count; ++i) {
      const uint64_t key = strides_.KeyBefore(search.text + search.unmatched - i * letters_);
      slots[i] = key & LowMask(k * strides_.digit_bits());
      cursors.Prefetch(2 * slots[i]);
    }
    for (size_t i = 0; i < count; ++i) {
      const Row first = moves_.Decode(cursors[2 * slots[i]]).row;
      const Row last = moves_.Decode(cursors[2 * slots[i] + 1]).row;
      PrefetchLine(first);
      PrefetchLine(last + moves_.stride());
      PrefetchInside(first, last);
    }
  }

  // Takes a stride, and returns whether the search goes on.
  bool Step(StrideSearch& search) {
    Cursor first = moves_.Settle(search.first);
    Cursor last = moves_.Settle(search.last);
    RIF_DCHECK(first.row <= last.row);
    if (search.unmatched < letters_) return Stop(search, first, last);
    const uint64_t key = strides_.KeyBefore(search.text + search.unmatched);
    if (((moves_.Symbol(first.row) ^ key) | (moves_.Symbol(last.row) ^ key)) != 0) {
      if (key == StrideTable::kNoKey) return Leave(search);
      const uint64_t reach = kLongestStrideSkip * moves_.stride();
      last.row = std::min(last.row, last_row_);
      Row top = first.row;
      const Row lowest = std::min(last.row, first.row + reach);
      while (top <= lowest && moves_.Symbol(top) != key) top += moves_.stride();
      if (top > last.row) return Fail(search, first, last);
      if (top > lowest) return Leave(search);
      Row bottom = last.row;
      const Row highest = std::max(top + reach, last.row) - reach;
      while (bottom >= highest && moves_.Symbol(bottom) != key) bottom -= moves_.stride();
      if (bottom < highest) return Leave(search);
      if (top != first.row) {
        first = moves_.First(search.skipped_to = top);
        search.unmatched_at_skip = search.unmatched;
      }
      if (bottom != last.row) last = moves_.Last(bottom);
    }
    search.first = moves_.Move(first);
    search.last = moves_.Move(last);
    search.unmatched -= letters_;
    return true;
  }

  bool IsWanted(const StrideSearch& search, uint64_t unmatched) const {
    const uint64_t matched = patterns_[search.pattern].size() - unmatched;
    return unmatched == 0 || (options_.shortest_suffix > 0 && matched >= options_.shortest_suffix);
  }

  // These return false, for Step. The cursors are the search's own, settled.

  bool Leave(const StrideSearch& search) {
    left_.push_back(search);
    return false;
  }

  bool End(const StrideSearch& search, uint64_t unmatched, uint64_t count) {
    ranges_[search.pattern].unmatched = unmatched;
    ranges_[search.pattern].count = count;
    return false;
  }

  // No suffix of the range has the next stride's letters before it.
  bool Fail(const StrideSearch& search, Cursor first, Cursor last) {
    return options_.shortest_suffix == 0 ? End(search, search.unmatched, 0)
                                         : Stop(search, first, last);
  }

  // The search can take no whole stride. Counts the suffixes that agree with most of its next
  // letters.
  bool Stop(const StrideSearch& search, Cursor first, Cursor last) {
    if (!options_.counts_only) return Leave(search);
    if (search.unmatched == 0) return End(search, 0, CountSuffixes(moves_, first, last));
    const uint64_t letters = std::min(search.unmatched, letters_);
    const uint64_t key = strides_.KeyOf(patterns_[search.pattern], search.unmatched, letters);
    if (key == StrideTable::kNoKey || last.row > last_row_ || last.row < first.row ||
        last.row >= first.row + kMostRowsSummed * moves_.stride())
      return Leave(search);
    // The nearest letters are a key's highest digits.
    const uint64_t bits = strides_.digit_bits();
    const uint64_t unused_bits = (letters_ - letters) * bits;
    const auto difference = [&](Row row) {
      return (moves_.Symbol(row) & (StrideTable::kHole - 1)) >> unused_bits ^ key;
    };
    uint64_t least = ~uint64_t{0};
    uint64_t least_of_holes = ~uint64_t{0};
    for (Row row = first.row; row <= last.row; row += moves_.stride()) {
      least = std::min(least, difference(row));
      least_of_holes = std::min(
          least_of_holes, difference(row) | ((moves_.Symbol(row) >> StrideTable::kKeyBits) - 1));
    }
    const uint64_t wrong = (std::bit_width(least) + bits - 1) >> std::countr_zero(bits);
    const uint64_t agreeing = uint64_t{1} << wrong * bits;  // The differences below this.
    // A hole's digits may agree where its letters do not.
    if (least_of_holes < agreeing) return Leave(search);
    const uint64_t unmatched = search.unmatched - letters + wrong;
    uint64_t count = 0;
    for (; IsWanted(search, unmatched) && first.row <= last.row;
         first = moves_.First(first.row + moves_.stride())) {
      const uint64_t size =
          moves_.Distance(first, first.row == last.row ? last : moves_.Last(first.row)) + 1;
      count += difference(first.row) < agreeing ? size : 0;
    }
    return End(search, unmatched, count);
  }

  const StrideTable& strides_;
  const MoveTable moves_;
  const Row last_row_;
  const uint64_t letters_;
  const Patterns patterns_;
  const SearchOptions options_;
  Range* const ranges_;
  std::vector<StrideSearch>& left_;
};

}  // namespace

absl::Status WalkStrides(const StrideTable& strides, Patterns patterns,
                         std::span<const StrideSearch> searches, const SearchOptions& options,
                         Range* ranges, std::vector<StrideSearch>& left,
                         const Execution& execution) {
  return Dispatch([&](auto) {
    return StrideWalker(strides, patterns, options, ranges, left).Run(searches, execution);
  });
}

}  // namespace rif
