// Reads text by the hops of a HopTable.
#include <array>
#include <cstring>

#include "core/base/prefetch.h"
#include "core/query/text/hops.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

class HopWalker {
 public:
  using Hop = HopTable::Hop;

  HopWalker(const TextIndex& index, const HopTable& table, std::span<const Stretch> stretches,
            char* output)
      : lf_(index.lf),
        alphabet_(index.alphabet),
        table_(table),
        stretches_(stretches),
        output_(output) {}

  bool Start(size_t lane) {
    if (started_ == stretches_.size()) return false;
    const Stretch& stretch = stretches_[started_++];
    lanes_[lane] = {0, 0, stretch.steps, stretch.kept, output_ + stretch.output, nullptr};
    Arrive(lanes_[lane], lf_.Find(stretch.rank));
    return true;
  }

  // Chooses the hop of each lane that is at a station, with the reads of all lanes overlapping.
  uint64_t Sweep(size_t begin, size_t end) {
    const std::span<Lane> lanes(&lanes_[begin], end - begin);
    for (Lane& lane : lanes) {
      lane.hop = lane.row % HopLanes::kRowsPerStation == 0 ? HopFrom(lane) : nullptr;
      if (lane.hop == nullptr) lf_.Prefetch(lf_.Move(lf_.Last(lf_.RowAt(lane.row))).row);
    }
    for (const Lane& lane : lanes) PrefetchLine(lane.hop);
    for (const Lane& lane : lanes) {
      if (lane.hop == nullptr) continue;
      PrefetchLine(&table_.text[lane.hop->text_end - 1]);
      PrefetchLine(&table_.text[lane.hop->text_end - lane.hop->length]);
    }
    return LowMask(end - begin);
  }

  bool Step(size_t number) {
    Lane& lane = lanes_[number];
    if (lane.hop == nullptr) {
      const MoveTable::Row row = lf_.RowAt(lane.row);
      if (--lane.left < lane.kept) lane.output[lane.left] = alphabet_.ByteOf(lf_.Symbol(row));
      Arrive(lane, lf_.Settle(lf_.Move({row, lf_.First(row).position + lane.offset})));
      return lane.left > 0;
    }
    const Hop& hop = *lane.hop;
    const uint64_t taken = std::min<uint64_t>(hop.length, lane.left);
    lane.left -= taken;
    if (lane.left < lane.kept) {
      std::memcpy(lane.output + lane.left, &table_.text[hop.text_end - taken],
                  std::min(taken, lane.kept - lane.left));
    }
    lane.row = hop.row;
    lane.offset += uint64_t{hop.offset} - hop.first;
    return lane.left > 0;
  }

  void Copy(size_t from, size_t to) { lanes_[to] = lanes_[from]; }

 private:
  struct Lane {
    uint64_t row;
    uint64_t offset;
    uint64_t left;
    uint64_t kept;
    char* output;
    const Hop* hop;
  };

  void Arrive(Lane& lane, MoveTable::Cursor cursor) const {
    lane.row = std::min(lf_.NumberOf(cursor.row), lf_.shape().rows - 1);
    lane.offset = lf_.Distance(lf_.First(cursor.row), cursor);
  }

  const Hop* HopFrom(const Lane& lane) const {
    const uint32_t* starts = &table_.station_starts[lane.row / HopLanes::kRowsPerStation];
    uint32_t hop = starts[0];
    for (uint32_t count = starts[1] - starts[0]; count > 1; count -= count / 2) {
      hop += count / 2 * static_cast<uint32_t>(table_.firsts[hop + count / 2] <= lane.offset);
    }
    return &table_.hops[hop];
  }

  const MoveTable lf_;
  const Alphabet& alphabet_;
  const HopTable& table_;
  const std::span<const Stretch> stretches_;
  char* const output_;
  size_t started_ = 0;
  std::array<Lane, kLanes> lanes_;
};

}  // namespace

absl::Status HopTable::Walk(const TextIndex& index, std::span<const Stretch> stretches,
                            char* output, const Execution& execution) const {
  HopWalker walker(index, *this, stretches, output);
  return Interleave(walker, kNoLimit, execution);
}

}  // namespace rif
