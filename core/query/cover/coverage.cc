#include "core/query/cover/coverage.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/status_macros.h"
#include "core/schedule/checkpoint.h"

namespace rif {

void CoverRows::Clear() {
  keys.clear();
  covered.clear();
  stretch_ends.clear();
  stretches.clear();
}

void Coverage::BeginMatch(QueryStretch stretch) {
  if (!matches_.empty()) {
    Match& last = matches_.back();
    if (last.stretch.start == stretch.start && last.stretch.end == stretch.end) return;
    last.end_key = used_;
    if (last.first_key == used_) matches_.pop_back();
  }
  matches_.push_back({stretch, used_, used_});
}

// So that the work follows the matches, and not the number of documents.
absl::Status Coverage::RenumberKeys(const Execution& execution) {
  constexpr uint64_t kKeysPerSortedOne = 16;
  distinct_keys_.clear();
  if (used_ >= highest_key_ / kKeysPerSortedOne) return absl::OkStatus();
  distinct_keys_.assign(keys_.begin(), keys_.begin() + used_);
  RIF_RETURN_IF_ERROR(SortWithCheckpoints(distinct_keys_.begin(), distinct_keys_.end(), execution));
  distinct_keys_.erase(std::unique(distinct_keys_.begin(), distinct_keys_.end()),
                       distinct_keys_.end());
  for (size_t i = 0; i < used_; ++i) {
    RIF_RETURN_IF_ERROR(CheckpointAtStep(i, execution));
    keys_[i] = std::ranges::lower_bound(distinct_keys_, keys_[i]) - distinct_keys_.begin();
  }
  highest_key_ = distinct_keys_.size() - 1;
  return absl::OkStatus();
}

// Calls visit(key, match, how far the key had got) for each, and leaves the sums in `progress_`.
template <typename Visit>
absl::Status Coverage::Sweep(const Execution& execution, Visit visit) {
  progress_.clear();
  RIF_RETURN_IF_ERROR(GrowWithCheckpoints(progress_, highest_key_ + size_t{1}, execution));
  uint64_t steps = 0;
  for (const auto& [stretch, first_key, end_key] : matches_) {
    for (size_t i = first_key; i < end_key; ++i) {
      RIF_RETURN_IF_ERROR(CheckpointAtStep(steps++, execution));
      Progress& progress = progress_[keys_[i]];
      visit(keys_[i], stretch, progress.reached);
      const uint32_t reached = std::max(progress.reached, stretch.end);
      progress.covered += reached - std::max(progress.reached, stretch.start);
      progress.reached = reached;
    }
  }
  return absl::OkStatus();
}

absl::Status Coverage::AddStretches(uint64_t least, CoverRows& rows, const Execution& execution) {
  const auto begins = [](QueryStretch match, uint32_t reached) {
    return reached == 0 || match.start > reached;
  };
  // For each key: first how many it has, and then where its next goes.
  std::vector<size_t> places(progress_.size());
  RIF_RETURN_IF_ERROR(Sweep(execution, [&](uint32_t key, QueryStretch match, uint32_t reached) {
    places[key] += begins(match, reached);
  }));
  constexpr size_t kLeftOut = SIZE_MAX;
  size_t size = rows.stretches.size();
  for (size_t key = 0; key < places.size(); ++key) {
    const bool kept = progress_[key].covered >= least;
    const size_t count = std::exchange(places[key], kept ? size : kLeftOut);
    if (kept) rows.stretch_ends.push_back(size += count);
  }
  rows.stretches.resize(size);
  return Sweep(execution, [&](uint32_t key, QueryStretch match, uint32_t reached) {
    if (places[key] == kLeftOut) return;
    if (begins(match, reached)) rows.stretches[places[key]++].start = match.start;
    rows.stretches[places[key] - 1].end = std::max(reached, match.end);
  });
}

absl::Status Coverage::Finish(const CoverOptions& options, uint64_t length, CoverRows& rows,
                              const Execution& execution) {
  if (used_ == 0) return absl::OkStatus();
  matches_.back().end_key = used_;
  RIF_RETURN_IF_ERROR(SortWithCheckpoints(matches_.begin(), matches_.end(), execution,
                                          [](const Match& left, const Match& right) {
                                            return left.stretch.start < right.stretch.start;
                                          }));
  RIF_RETURN_IF_ERROR(RenumberKeys(execution));
  RIF_RETURN_IF_ERROR(Sweep(execution, [](uint32_t, QueryStretch, uint32_t) {}));
  // As a double, 0.07 of 100 is a little over 7.
  constexpr double kRounding = 1 - 1e-12;
  auto least =
      static_cast<uint64_t>(std::max(std::ceil(options.min_fraction * length * kRounding), 1.0));
  if (options.best)
    least = std::max<uint64_t>(least, std::ranges::max(progress_, {}, &Progress::covered).covered);
  for (size_t key = 0; key < progress_.size(); ++key) {
    RIF_RETURN_IF_ERROR(CheckpointAtStep(key, execution));
    if (progress_[key].covered < least) continue;
    rows.keys.push_back(distinct_keys_.empty() ? key : distinct_keys_[key]);
    rows.covered.push_back(progress_[key].covered);
  }
  if (options.stretches) RIF_RETURN_IF_ERROR(AddStretches(least, rows, execution));
  matches_.clear();
  used_ = highest_key_ = 0;
  return absl::OkStatus();
}

}  // namespace rif
