#include "core/query/cover/tile_walk.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

class TileWalker {
 public:
  TileWalker(const TextIndex& index, const Execution& execution)
      : alphabet_(index.alphabet), lf_(index.lf), execution_(execution) {}

  absl::Status Run(std::span<TileWalk> walks, uint32_t first_walk) {
    std::vector<uint32_t> active;
    for (uint32_t number = 0; number < walks.size(); ++number) {
      if (walks[number].range.count > 0 && walks[number].steps > 0) active.push_back(number);
    }
    for (uint32_t steps = 0; !active.empty(); ++steps) {
      for (const uint32_t number : active) lf_.Prefetch(walks[number].range.first.row);
      RIF_RETURN_IF_ERROR(
          CheckpointAtStep(uint64_t{steps + 1} * kTileWalksTogether - 1, execution_));
      size_t kept = 0;
      for (const uint32_t number : active) {
        TileWalk& walk = walks[number];
        const uint64_t symbol = alphabet_.SymbolOf(*--walk.next);
        if (!StepWithinRow(walk.range, symbol))
          RIF_RETURN_IF_ERROR(StepAcrossRows(walk.range, symbol, first_walk + number, steps));
        active[kept] = number;
        kept += walk.range.count > 0 && steps + 1 < walk.steps;
      }
      active.resize(kept);
    }
    return absl::OkStatus();
  }

  void AppendByWalk(uint32_t first_walk, size_t walks, std::vector<Dropout>& ordered) const {
    std::vector<size_t> places(walks + 1);
    places[0] = ordered.size();
    for (const Dropout& dropout : dropouts_) ++places[dropout.walk - first_walk + 1];
    for (size_t i = 1; i < places.size(); ++i) places[i] += places[i - 1];
    ordered.resize(places.back());
    for (const Dropout& dropout : dropouts_) ordered[places[dropout.walk - first_walk]++] = dropout;
  }

 private:
  using Cursor = MoveTable::Cursor;

  // A walk keeps only the first end of its range, and the count.
  bool StepWithinRow(Range& range, uint64_t symbol) const {
    const Cursor first = range.first = lf_.Settle(range.first);
    if (lf_.Symbol(first.row) != symbol ||
        lf_.Distance(first, lf_.Last(first.row)) < range.count - 1)
      return false;
    range.first = lf_.Move(first);
    ++range.steps;
    return true;
  }

  absl::Status StepAcrossRows(Range& range, uint64_t symbol, uint32_t walk, uint32_t steps) {
    const MoveTable::Row last_row = lf_.RowAt(lf_.shape().rows - 1);
    const Range whole = range;
    range.count = 0;
    bool dropping = false;
    Cursor cursor = whole.first;
    for (uint64_t offset = 0; offset < whole.count; cursor = lf_.First(cursor.row + lf_.stride())) {
      if (cursor.row > last_row) return DamagedIndex();
      if (++rows_ % kRowsPerCheck == 0) RIF_RETURN_IF_ERROR(CheckEffort());
      const uint64_t size =
          std::min(lf_.Distance(cursor, lf_.Last(cursor.row)) + 1, whole.count - offset);
      const bool stays = lf_.Symbol(cursor.row) == symbol;
      // A stretch that stays or drops out needs a toehold. The first has that of the whole range.
      // Any other begins where the symbol changes, so at the head of a run, which has a sample.
      if (stays && range.count == 0) {
        if (offset > 0) range = {.first = {}, .last = {}, .sample_row = cursor.row};
        range.first = lf_.Move(cursor);
        ++range.steps;
      } else if (!stays && !dropping) {
        dropouts_.push_back(
            {walk, steps, offset, offset == 0 ? whole : Range{cursor, {}, cursor.row}});
        dropouts_.back().range.count = 0;
      }
      (stays ? range : dropouts_.back().range).count += size;
      dropping = !stays;
      offset += size;
    }
    return absl::OkStatus();
  }

  absl::Status CheckEffort() const {
    if (dropouts_.size() * sizeof(Dropout) <= execution_.max_match_bytes)
      return Checkpoint(execution_);
    return absl::ResourceExhaustedError(
        absl::StrCat("a query's matches take more than the limit of ", execution_.max_match_bytes,
                     " bytes; ask for longer ones"));
  }

  static constexpr uint64_t kRowsPerCheck = 1 << 14;

  const Alphabet& alphabet_;
  const MoveTable lf_;
  const Execution& execution_;
  uint64_t rows_ = 0;
  std::vector<Dropout> dropouts_;
};

}  // namespace

absl::Status WalkTiles(const TextIndex& index, std::span<TileWalk> walks, uint32_t first_walk,
                       std::vector<Dropout>& dropouts, const Execution& execution) {
  TileWalker walker(index, execution);
  RIF_RETURN_IF_ERROR(walker.Run(walks, first_walk));
  walker.AppendByWalk(first_walk, walks.size(), dropouts);
  return absl::OkStatus();
}

}  // namespace rif
