#include "core/query/locate/locate_walk.h"

#include <algorithm>
#include <array>
#include <vector>

#include "core/base/status_macros.h"
#include "core/lanes/instruction_set.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

class ChainWalker {
 public:
  ChainWalker(const TextIndex& index, std::span<const Chain> chains, size_t stride,
              std::span<const ChainOrigin> origins, std::span<uint64_t> positions)
      : index_(index), chains_(chains), stride_(stride), origins_(origins), positions_(positions) {}

  absl::Status Run(const Execution& execution) {
    const RowLayout layout = index_.phi.layout();
    const auto step = StepsInUse().locate;
    for (uint64_t round = 1; count_ + ready_.size() + holes_.size() > 0 || next_ < chains_.size();
         ++round) {
      if (count_ < kLanes && !Refill()) return DamagedIndex();
      ForEachStuckLane(
          count_, [&](size_t begin, size_t end) { return step(layout, lanes_, begin, end); },
          [&](size_t lane) { Leave(lane); });
      if (round % kRoundsPerCheckpoint != 0 && walked_ < kWalksPerCheckpoint) continue;
      walked_ = 0;
      if (round / (MoveShape::kLongestScan + 2) > positions_.size()) return DamagedIndex();
      RIF_RETURN_IF_ERROR(Checkpoint(execution));
    }
    return absl::OkStatus();
  }

 private:
  using Cursor = MoveTable::Cursor;
  using enum Chain::Toehold;

  static constexpr size_t kGroup = MoveTable::kFoundTogether;
  static constexpr size_t kWalksTogether = 128;
  static constexpr size_t kWalksPerCheckpoint = 4096;

  struct Ready {
    Cursor start;  // Of phi.
    uint32_t begin;
    uint32_t end;
    uint32_t origin;
  };

  // False if the tables are damaged.
  bool Refill() {
    bool sound = true;
    // Idle lanes cost less than walks that do not overlap, up to a point.
    if (holes_.size() >= kWalksTogether / 2 ||
        (next_ >= chains_.size() && ready_.empty() && holes_.size() > count_ / 8))
      sound = CrossHoles();
    while (count_ < kLanes && sound && (!ready_.empty() || next_ < chains_.size())) {
      if (ready_.empty()) {
        sound = StartChains();
      } else {
        Admit(count_++);
      }
    }
    for (size_t spare = count_; spare % 8 != 0; ++spare) CopyLane(lanes_, 0, spare);
    return sound;
  }

  void Admit(size_t lane) {
    const Ready& ready = ready_.back();
    lanes_.row.at[lane] = AddressOf(ready.start.row);
    lanes_.position.at[lane] = ready.start.position;
    lanes_.output.at[lane] = AddressOf(&positions_[ready.begin]);
    lanes_.last_output.at[lane] = AddressOf(&positions_[ready.end - 1]);
    lane_origins_[lane] = ready.origin;
    ready_.pop_back();
  }

  void Leave(size_t lane) {
    const auto after = [&](const LaneColumn& column) -> uint32_t {
      return (column.at[lane] - AddressOf(positions_.data())) / sizeof(uint64_t) + 1;
    };
    if (lanes_.output.at[lane] != lanes_.last_output.at[lane])
      holes_.push_back(
          {kHole, lane_origins_[lane], 0, 0, after(lanes_.output), after(lanes_.last_output)});
    if (!ready_.empty()) return Admit(lane);
    CopyLane(lanes_, --count_, lane);
    lane_origins_[lane] = lane_origins_[count_];
  }

  // A start takes several dependent reads. Each is made for many chains, so that they overlap.
  bool StartChains() {
    const SaSamples& samples = index_.first_samples;
    const size_t end = std::min(next_ + kWalksTogether * stride_, chains_.size());
    walkers_.clear();
    suffixes_.clear();
    for (size_t i = next_; i < end; i += stride_) {
      const Chain& chain = chains_[i];
      if (chain.toehold == kKmer) index_.kmer_samples.Prefetch(chain.sample);
      if (chain.toehold == kHole) holes_.push_back(chain);
      if (chain.toehold != kRun) continue;
      if (samples.dense()) {
        samples.values().Prefetch(chain.sample);
      } else {
        PrefetchLine(index_.lf.RowAt(chain.sample) - 1);
        walkers_.push_back(chain);
      }
    }
    const size_t before = ready_.size();
    for (; next_ < end; next_ += stride_) {
      const Chain& chain = chains_[next_];
      if (chain.toehold == kPosition) Begin(chain, chain.sample);
      if (chain.toehold == kKmer) Begin(chain, index_.kmer_samples[chain.sample]);
      if (chain.toehold == kRun && samples.dense()) Begin(chain, samples.values()[chain.sample]);
    }
    for (const Chain& chain : walkers_)
      suffixes_.push_back(index_.lf.First(index_.lf.RowAt(chain.sample)));
    return WalkToSamples(before);
  }

  // The suffix that is `offset` ranks on, if that is within a few rows. Otherwise no row, and
  // `offset`.
  Cursor NearbySuffix(Cursor suffix, uint64_t offset) const {
    constexpr int kMostRows = 12;
    const MoveTable& lf = index_.lf;
    const MoveTable::Row last_row = lf.RowAt(lf.shape().rows - 1);
    suffix = lf.Settle(suffix);
    for (uint64_t rows = 0, left = offset; rows < kMostRows && suffix.row <= last_row; ++rows) {
      const uint64_t room = lf.Distance(suffix, lf.Last(suffix.row)) + 1;
      if (left < room) return {suffix.row, suffix.position + left};
      left -= room;
      suffix = {suffix.row + lf.stride(), suffix.position + room};
    }
    return {nullptr, offset};
  }

  bool CrossHoles() {
    const MoveTable& lf = index_.lf;
    walkers_.swap(holes_);
    holes_.clear();
    suffixes_.clear();
    far_.clear();
    far_places_.clear();
    for (const Chain& chain : walkers_) lf.Prefetch(origins_[chain.origin].suffix.row);
    for (const Chain& chain : walkers_) {
      const ChainOrigin& origin = origins_[chain.origin];
      suffixes_.push_back(NearbySuffix(origin.suffix, chain.begin - origin.begin));
      if (suffixes_.back().row != nullptr) continue;
      far_.push_back(origin.suffix);
      far_places_.push_back(suffixes_.size() - 1);
    }
    lf.FindPositions(far_);
    for (size_t i = 0; i < far_.size(); ++i) far_[i].position += suffixes_[far_places_[i]].position;
    for (size_t i = 0; i < far_.size(); i += kGroup)
      lf.FindRows(std::span(far_).subspan(i, std::min(kGroup, far_.size() - i)));
    for (size_t i = 0; i < far_.size(); ++i) suffixes_[far_places_[i]] = far_[i];
    return !index_.first_samples.dense() && WalkToSamples(ready_.size());
  }

  // Begins `walkers_` from `suffixes_`, and finds the rows of phi for all that are newly ready.
  bool WalkToSamples(size_t first_new) {
    walked_ += walkers_.size() * index_.first_samples.distance() / 16;
    const bool sound = index_.first_samples.Locate(index_.lf, suffixes_);
    for (size_t i = 0; i < walkers_.size(); ++i) Begin(walkers_[i], suffixes_[i].position);
    for (size_t begin = first_new; begin < ready_.size(); begin += kGroup) {
      const auto group = std::span(ready_).subspan(begin, std::min(kGroup, ready_.size() - begin));
      std::array<Cursor, kGroup> starts;
      for (size_t i = 0; i < group.size(); ++i) starts[i].position = group[i].start.position;
      index_.phi.FindRows({starts.data(), group.size()});
      for (size_t i = 0; i < group.size(); ++i) group[i].start.row = starts[i].row;
    }
    // The longest chains came first, and should start first.
    std::reverse(ready_.begin() + first_new, ready_.end());
    return sound;
  }

  void Begin(const Chain& chain, uint64_t toehold) {
    const uint64_t position = positions_[chain.begin] = toehold - chain.steps;
    if (chain.length() > 1)
      ready_.emplace_back() = {{nullptr, position}, chain.begin, chain.end, chain.origin};
  }

  LocateLanes lanes_;
  std::array<uint32_t, kLanes> lane_origins_;
  size_t count_ = 0;
  const TextIndex& index_;
  const std::span<const Chain> chains_;
  const size_t stride_;
  const std::span<const ChainOrigin> origins_;
  const std::span<uint64_t> positions_;
  size_t next_ = 0;
  uint64_t walked_ = 0;  // To samples, since the last checkpoint.
  std::vector<Ready> ready_;
  std::vector<Chain> holes_;
  std::vector<Chain> walkers_;
  std::vector<Cursor> suffixes_;
  std::vector<Cursor> far_;  // Those of them that are found by their ranks.
  std::vector<uint32_t> far_places_;
};

}  // namespace

absl::Status WalkChains(const TextIndex& index, std::span<const Chain> chains, size_t stride,
                        std::span<const ChainOrigin> origins, std::span<uint64_t> positions,
                        const Execution& execution) {
  return ChainWalker(index, chains, stride, origins, positions).Run(execution);
}

}  // namespace rif
