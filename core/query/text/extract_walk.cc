#include "core/query/text/extract_walk.h"

#include <algorithm>
#include <array>

#include "core/lanes/instruction_set.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

class StretchWalker {
 public:
  StretchWalker(const MoveTable& lf, const Alphabet& alphabet, std::span<const Stretch> stretches,
                char* text)
      : lf_(lf), bytes_(alphabet.bytes()), stretches_(stretches), text_(text) {}

  bool Start(size_t lane) {
    if (started_ == stretches_.size()) return false;
    const size_t in_group = started_ % starts_.size();
    if (in_group == 0) FindStarts();
    const Stretch& stretch = stretches_[started_++];
    lanes_.row.at[lane] = AddressOf(starts_[in_group].row);
    lanes_.position.at[lane] = stretch.rank;
    lanes_.left.at[lane] = stretch.steps;
    lanes_.output.at[lane] = AddressOf(text_ + stretch.output);
    lanes_.last_kept.at[lane] = stretch.kept - 1;
    return true;
  }

  uint64_t Sweep(size_t begin, size_t end) { return step_(layout_, bytes_, lanes_, begin, end); }
  bool Step(size_t /*lane*/) { return false; }
  void Copy(size_t from, size_t to) { CopyLane(lanes_, from, to); }

 private:
  void FindStarts() {
    const size_t count = std::min(starts_.size(), stretches_.size() - started_);
    for (size_t i = 0; i < count; ++i) starts_[i].position = stretches_[started_ + i].rank;
    lf_.FindRows({starts_.data(), count});
  }

  ExtractLanes lanes_;
  const MoveTable& lf_;
  const RowLayout layout_ = lf_.layout();
  const decltype(LaneSteps::extract) step_ = StepsInUse().extract;
  const char* const bytes_;
  const std::span<const Stretch> stretches_;
  char* const text_;
  size_t started_ = 0;
  std::array<MoveTable::Cursor, MoveTable::kFoundTogether> starts_;
};

}  // namespace

absl::Status WalkStretches(const MoveTable& lf, const Alphabet& alphabet,
                           std::span<const Stretch> stretches, char* output,
                           const Execution& execution) {
  uint64_t steps = 0;
  for (const Stretch& stretch : stretches) steps += stretch.steps;
  StretchWalker walker(lf, alphabet, stretches, output);
  return Interleave(walker, steps, execution);
}

}  // namespace rif
