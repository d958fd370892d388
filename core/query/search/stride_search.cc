#include "core/query/search/stride_search.h"

#include <algorithm>
#include <vector>

#include "core/base/check.h"
#include "core/base/prefetch.h"
#include "core/base/status_macros.h"
#include "core/query/search/search_walk.h"
#include "core/query/search/stride_walk.h"
#include "core/schedule/checkpoint.h"
#include "core/tables/sa_samples.h"

namespace rif {
namespace {

constexpr uint64_t kLettersWorthAChange = 32;

// Gives each cursor of one table, settled or not, its place in the other.
void ChangeTables(const MoveTable& from, const MoveTable& to,
                  std::span<MoveTable::Cursor> cursors) {
  from.FindPositions(cursors);
  for (size_t done = 0; done < cursors.size(); done += MoveTable::kFoundTogether)
    to.FindRows(cursors.subspan(done, std::min(MoveTable::kFoundTogether, cursors.size() - done)));
}

class StrideSearcher {
 public:
  StrideSearcher(const TextIndex& index, Patterns patterns, const SearchOptions& options,
                 Range* ranges, const Execution& execution)
      : index_(index),
        strides_(index.strides),
        moves_(index.strides.moves()),
        patterns_(patterns),
        options_(options),
        ranges_(ranges),
        execution_(execution) {}

  absl::Status Run() {
    Start();
    while (!striding_.empty() || !stepping_.empty()) {
      if (!striding_.empty()) RIF_RETURN_IF_ERROR(TakeStrides());
      RIF_RETURN_IF_ERROR(TakeSingleSteps());
      if (!striding_.empty()) RIF_RETURN_IF_ERROR(Checkpoint(execution_));
    }
    return absl::OkStatus();
  }

 private:
  using Cursor = MoveTable::Cursor;

  // The single steps of a search that leaves its `spared` first letters unread.
  struct Leg {
    size_t pattern;
    uint64_t spared;
  };

  void Start() {
    const uint64_t k = strides_.kmer_length();
    if (options_.shortest_suffix > 0 && options_.shortest_suffix <= k) {
      for (size_t i = 0; i < patterns_.size(); ++i) stepping_.push_back(i);
      return;
    }
    const uint64_t shortest = k + (options_.counts_only ? 0 : kLettersWorthAChange);
    // Each pattern's text is fetched first, then its slot, and then that is read.
    constexpr size_t kAhead = 16;
    const PackedArray& cursors = strides_.kmer_cursors();
    striding_.reserve(patterns_.size());
    for (size_t i = 0; i < patterns_.size() + kAhead; ++i) {
      if (i + kAhead < patterns_.size()) {
        PrefetchLine(patterns_[i + kAhead].data());
        PrefetchLine(patterns_[i + kAhead].data() + patterns_[i + kAhead].size() - 1);
      }
      if (i < patterns_.size()) {
        const std::string_view pattern = patterns_[i];
        const uint64_t slot = ranges_[i].kmer_slot =
            pattern.size() < shortest ? StrideTable::kNoKey
                                      : strides_.KeyOf(pattern, pattern.size(), k);
        cursors.Prefetch(2 * slot);
        cursors.Prefetch(2 * slot + 3);
      }
      if (i >= kAhead) StartFromKmer(i - kAhead);
    }
  }

  void StartFromKmer(size_t pattern) {
    Range& range = ranges_[pattern];
    if (range.kmer_slot == StrideTable::kNoKey) return stepping_.push_back(pattern);
    const uint64_t unmatched = patterns_[pattern].size() - strides_.kmer_length();
    const uint64_t code = strides_.kmer_cursors()[2 * range.kmer_slot];
    if (code == 0) {
      range.unmatched = unmatched + 1;
      return;
    }
    const Cursor first = moves_.Decode(code);
    const Cursor last = moves_.Decode(strides_.kmer_cursors()[2 * range.kmer_slot + 1]);
    const bool may_be_summed = unmatched < strides_.letters() || options_.shortest_suffix > 0;
    const uint64_t most_rows = may_be_summed ? kMostRowsSummed : 4 * kLongestStrideSkip;
    if (last.row >= first.row + most_rows * moves_.stride()) return stepping_.push_back(pattern);
    striding_.push_back({first, last, unmatched, pattern, patterns_[pattern].data()});
  }

  absl::Status TakeStrides() {
    left_.clear();
    RIF_RETURN_IF_ERROR(
        WalkStrides(strides_, patterns_, striding_, options_, ranges_, left_, execution_));
    striding_.clear();
    // One that has only looked its k-mer up may as well begin again.
    std::erase_if(left_, [&](const StrideSearch& search) {
      const bool again =
          search.unmatched + strides_.kmer_length() == patterns_[search.pattern].size();
      if (again) stepping_.push_back(search.pattern);
      return again;
    });
    if (!options_.counts_only) RIF_RETURN_IF_ERROR(FindToeholdsOfKmers());
    cursors_.clear();
    for (const StrideSearch& search : left_) {
      cursors_.push_back(search.first);
      cursors_.push_back(search.last);
    }
    ChangeTables(moves_, index_.lf, cursors_);
    for (size_t i = 0; i < left_.size(); ++i) {
      Range& range = ranges_[left_[i].pattern];
      range.first = cursors_[2 * i];
      range.last = cursors_[2 * i + 1];
      range.unmatched = left_[i].unmatched;
      if (range.unmatched > 0 || options_.anchored) {
        stepping_.push_back(left_[i].pattern);
      } else {
        range.count =
            std::max(range.last.position, range.first.position) - range.first.position + 1;
      }
    }
    return options_.counts_only ? absl::OkStatus() : FindToeholdsOfSkips();
  }

  // A search that began in the strides and has not skipped has the toehold of its k-mer, which
  // single steps find.
  absl::Status FindToeholdsOfKmers() {
    std::vector<Leg> legs;
    for (const StrideSearch& search : left_) {
      if (search.skipped_to == nullptr && ranges_[search.pattern].first.row == nullptr)
        legs.push_back({search.pattern, patterns_[search.pattern].size() - strides_.kmer_length()});
    }
    RIF_RETURN_IF_ERROR(WalkLegs(legs, {}));
    for (const Leg& leg : legs) ranges_[leg.pattern].count = 0;
    return absl::OkStatus();
  }

  // The suffix that a first end skipped to differs from the one before it in some letter of that
  // stride. LF keeps the two together until it comes to that letter, and there it is a run's head.
  absl::Status FindToeholdsOfSkips() {
    const MoveTable& lf = index_.lf;
    std::erase_if(left_, [](const StrideSearch& search) { return search.skipped_to == nullptr; });
    cursors_.clear();
    for (const StrideSearch& search : left_) cursors_.push_back(moves_.First(search.skipped_to));
    ChangeTables(moves_, lf, cursors_);
    for (uint64_t steps = 0; !left_.empty(); ++steps) {
      if (steps == strides_.letters()) return DamagedIndex();
      size_t kept = 0;
      for (size_t i = 0; i < left_.size(); ++i) {
        if (i + 16 < left_.size()) lf.Prefetch(cursors_[i + 16].row);
        const Cursor cursor = lf.Settle(cursors_[i]);
        if (lf.Distance(lf.First(cursor.row), cursor) == 0 &&
            BoundsARun(lf, lf.NumberOf(cursor.row), RunEnd::kFirst)) {
          ranges_[left_[i].pattern].sample_row = lf.RowAt(lf.NumberOf(cursor.row));
          ranges_[left_[i].pattern].steps = left_[i].unmatched_at_skip - steps;
        } else {
          cursors_[kept] = lf.Move(cursor);
          left_[kept++] = left_[i];
        }
      }
      left_.resize(kept);
    }
    return absl::OkStatus();
  }

  // How many of a pattern's first letters the next single steps should leave for strides.
  uint64_t LettersForStrides(size_t number) const {
    const std::string_view pattern = patterns_[number];
    const Range& range = ranges_[number];
    const uint64_t stride = strides_.letters();
    // A new search must first become narrow. Any other must get past what made it leave.
    const bool is_new = range.first.row == nullptr;
    const uint64_t unmatched = is_new ? pattern.size() : range.unmatched;
    const uint64_t least_steps =
        is_new ? std::max({strides_.kmer_length() + 1, index_.kmers.k(), uint64_t{8}}) : stride;
    if (unmatched < least_steps + kLettersWorthAChange) return 0;
    uint64_t letters = (unmatched - least_steps) & ~(stride - 1);
    while (letters >= kLettersWorthAChange &&
           strides_.KeyBefore(pattern.data() + letters) == StrideTable::kNoKey)
      letters -= stride;
    return letters >= kLettersWorthAChange ? letters : 0;
  }

  absl::Status TakeSingleSteps() {
    std::vector<Leg> to_the_end;
    std::vector<Leg> to_strides;
    for (const size_t pattern : stepping_) {
      const uint64_t spared = LettersForStrides(pattern);
      (spared == 0 ? to_the_end : to_strides).push_back({pattern, spared});
    }
    stepping_.clear();
    RIF_RETURN_IF_ERROR(WalkLegs(to_the_end, options_));
    RIF_RETURN_IF_ERROR(WalkLegs(to_strides, {.shortest_suffix = options_.shortest_suffix}));
    std::erase_if(to_strides,
                  [&](const Leg& leg) { return ranges_[leg.pattern].unmatched > leg.spared; });
    cursors_.clear();
    for (const Leg& leg : to_strides) {
      cursors_.push_back(ranges_[leg.pattern].first);
      cursors_.push_back(ranges_[leg.pattern].last);
      ranges_[leg.pattern].count = 0;
    }
    ChangeTables(index_.lf, moves_, cursors_);
    for (size_t i = 0; i < to_strides.size(); ++i) {
      const auto [pattern, spared] = to_strides[i];
      striding_.push_back(
          {cursors_[2 * i], cursors_[2 * i + 1], spared, pattern, patterns_[pattern].data()});
    }
    return absl::OkStatus();
  }

  absl::Status WalkLegs(std::span<const Leg> legs, const SearchOptions& options) {
    if (legs.empty()) return absl::OkStatus();
    std::vector<std::string_view> suffixes;
    std::vector<Range> ranges;
    suffixes.reserve(legs.size());
    ranges.reserve(legs.size());
    for (const Leg& leg : legs) {
      suffixes.push_back(patterns_[leg.pattern].substr(leg.spared));
      Range& range = ranges.emplace_back(ranges_[leg.pattern]);
      range.unmatched -= leg.spared;
      range.steps -= leg.spared;
    }
    RIF_RETURN_IF_ERROR(WalkSearches(index_, suffixes, options, ranges.data(), execution_));
    for (size_t i = 0; i < legs.size(); ++i) {
      Range& range = ranges_[legs[i].pattern] = ranges[i];
      range.unmatched += legs[i].spared;
      range.steps += legs[i].spared;
    }
    return absl::OkStatus();
  }

  const TextIndex& index_;
  const StrideTable& strides_;
  const MoveTable& moves_;
  const Patterns patterns_;
  const SearchOptions options_;
  Range* const ranges_;
  const Execution& execution_;
  // Each search that has not ended is in one of these two.
  std::vector<StrideSearch> striding_;
  std::vector<size_t> stepping_;
  std::vector<StrideSearch> left_;
  std::vector<Cursor> cursors_;
};

}  // namespace

bool StridesPay(const TextIndex& index, Patterns patterns, const SearchOptions& options) {
  const StrideTable& strides = index.strides;
  if (strides.empty() || options.at_ends) return false;
  // Among thousands of near copies, the rare variants cut every range into too many rows to sum. A
  // search must then change tables for its last letters, and also to tell just where it fails.
  const bool deep = strides.moves().shape().rows > 5 * index.lf.shape().rows;
  if (deep && options.shortest_suffix > 0) return false;
  const bool has_long_kmers = strides.letters() == StrideTable::kMostLetters;
  if (options.counts_only && !options.anchored && !deep && has_long_kmers) return true;
  const uint64_t least = strides.kmer_length() + kLettersWorthAChange;
  return std::ranges::any_of(patterns, [&](std::string_view text) { return text.size() > least; });
}

absl::Status SearchInStrides(const TextIndex& index, Patterns patterns, SearchOptions options,
                             Range* ranges, const Execution& execution) {
  RIF_DCHECK(!index.strides.empty() && !options.at_ends);
  // The step for the separator needs LF's cursors.
  options.counts_only &= !options.anchored;
  return StrideSearcher(index, patterns, options, ranges, execution).Run();
}

}  // namespace rif
