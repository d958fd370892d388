#include "core/query/locate/locate_walk.h"

#include <algorithm>
#include <array>

#include "core/lanes/instruction_set.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

class ChainWalker {
 public:
  ChainWalker(const MoveTable& phi, std::span<const Chain> chains, size_t stride,
              uint64_t* positions)
      : phi_(phi), chains_(chains), stride_(stride), positions_(positions) {}

  bool Start(size_t lane) {
    while (prepared_ == 0) {
      if (next_ >= chains_.size()) return false;
      Prepare();
    }
    const Chain& chain = *group_[--prepared_];
    lanes_.row.at[lane] = AddressOf(starts_[prepared_].row);
    lanes_.position.at[lane] = starts_[prepared_].position;
    lanes_.output.at[lane] = AddressOf(positions_ + chain.begin);
    lanes_.last_output.at[lane] = AddressOf(positions_ + chain.end - 1);
    return true;
  }

  uint64_t Sweep(size_t begin, size_t end) { return step_(layout_, lanes_, begin, end); }
  bool Step(size_t /*lane*/) { return false; }
  void Copy(size_t from, size_t to) { CopyLane(lanes_, from, to); }

 private:
  static constexpr size_t kGroup = MoveTable::kFoundTogether;

  // A start takes several dependent reads. Each is made for a group of chains, so that they
  // overlap.
  void Prepare() {
    const size_t end = std::min(next_ + kGroup * stride_, chains_.size());
    for (size_t i = end; i < std::min(end + kGroup * stride_, chains_.size()); i += stride_) {
      if (chains_[i].samples != nullptr) chains_[i].samples->Prefetch(chains_[i].sample);
    }
    for (; next_ < end; next_ += stride_) {
      const Chain& chain = chains_[next_];
      const uint64_t position = positions_[chain.begin] =
          chain.samples == nullptr ? chain.position
                                   : (*chain.samples)[chain.sample] - chain.position;
      group_[prepared_] = &chain;
      starts_[prepared_].position = position;
      prepared_ += chain.length() > 1;
    }
    phi_.FindRows({starts_.data(), prepared_});
  }

  LocateLanes lanes_;
  const MoveTable& phi_;
  const RowLayout layout_ = phi_.layout();
  const decltype(LaneSteps::locate) step_ = StepsInUse().locate;
  const std::span<const Chain> chains_;
  const size_t stride_;
  uint64_t* const positions_;
  size_t next_ = 0;
  size_t prepared_ = 0;
  std::array<const Chain*, kGroup> group_;
  std::array<MoveTable::Cursor, kGroup> starts_;
};

}  // namespace

absl::Status WalkChains(const MoveTable& phi, std::span<const Chain> chains, size_t stride,
                        std::span<uint64_t> positions, const Execution& execution) {
  ChainWalker walker(phi, chains, stride, positions.data());
  return Interleave(walker, positions.size(), execution);
}

}  // namespace rif
