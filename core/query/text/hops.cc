#include "core/query/text/hops.h"

#include <array>
#include <cstring>
#include <numeric>
#include <vector>

#include "core/base/prefetch.h"
#include "core/base/status_macros.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

constexpr uint64_t kRowsPerStation = HopLanes::kRowsPerStation;
// A walk through periodic text may never meet a station.
constexpr size_t kLongestHop = 1024;

using Hop = HopTable::Hop;

// Follows all of a station's row at once, and forks wherever that falls into two rows.
class HopFinder {
 public:
  HopFinder(const TextIndex& index, uint64_t budget, HopTable& table)
      : lf_(index.lf), alphabet_(index.alphabet), budget_(budget), table_(table) {}

  bool within_budget() const { return spent_ <= budget_; }

  bool Start(size_t lane) {
    if (!within_budget()) return false;
    if (forks_.empty()) {
      if (next_station_ * kRowsPerStation >= lf_.shape().rows) return false;
      const MoveTable::Row row = lf_.RowAt(next_station_ * kRowsPerStation);
      forks_.push_back({lf_.Move(lf_.First(row)),
                        lf_.Length(row),
                        next_station_++,
                        0,
                        {alphabet_.ByteOf(lf_.Symbol(row))}});
    }
    const Fork& fork = forks_.back();
    HopLanes& walk = lanes_.walk;
    walk.row.at[lane] = AddressOf(fork.first.row);
    walk.row_number.at[lane] = lf_.NumberOf(fork.first.row);
    walk.first_position.at[lane] = fork.first.position;
    walk.last_position.at[lane] = fork.first.position + fork.size - 1;
    lanes_.station.at[lane] = fork.station;
    lanes_.offset.at[lane] = fork.offset;
    SetText(lane, fork.text);
    forks_.pop_back();
    lf_.Prefetch(reinterpret_cast<MoveTable::Row>(walk.row.at[lane]));
    return true;
  }

  uint64_t Sweep(size_t begin, size_t end) {
    return step_(layout_, alphabet_.bytes(), lanes_.walk, begin, end);
  }

  // The lane's range reaches into the next row, or else has arrived.
  bool Step(size_t lane) {
    HopLanes& walk = lanes_.walk;
    const uint64_t number = walk.row_number.at[lane];
    const MoveTable::Cursor first = {lf_.RowAt(number), walk.first_position.at[lane]};
    const uint64_t size = walk.last_position.at[lane] - first.position + 1;
    const uint64_t room = lf_.Distance(first, lf_.Last(first.row)) + 1;
    const std::string_view text = TextOf(lane);
    if (room < size && number + 1 < lf_.shape().rows) {
      forks_.push_back({lf_.First(first.row + lf_.stride()), size - room, lanes_.station.at[lane],
                        lanes_.offset.at[lane] + room, std::string(text)});
      walk.last_position.at[lane] = first.position + room - 1;
      spent_ += sizeof(Hop) + text.size();
      return within_budget();
    }
    const size_t begin = table_.text.size();
    table_.text.Grow(begin + text.size());
    text.copy(&table_.text[begin], text.size());
    const auto narrow = [](uint64_t value) { return static_cast<uint32_t>(value); };
    table_.hops.push_back({narrow(lanes_.station.at[lane]), narrow(lanes_.offset.at[lane]),
                           narrow(number), narrow(lf_.Distance(lf_.First(first.row), first)),
                           narrow(table_.text.size()), narrow(text.size())});
    spent_ += sizeof(Hop) + text.size();
    return false;
  }

  void Copy(size_t from, size_t to) {
    if (from == to) return;
    CopyLane(lanes_, from, to);
    SetText(to, TextOf(from));
  }

 private:
  // Offsets of a station that have stayed together so far.
  struct Fork {
    MoveTable::Cursor first;
    uint64_t size;
    uint64_t station;
    uint64_t offset;
    std::string text;
  };

  // The odd distance keeps the lanes' buffers from sharing cache sets.
  static constexpr size_t kBufferBytes = kLongestHop + 64;

  char* EndOfText(size_t lane) { return &buffers_[lane * kBufferBytes + kLongestHop]; }
  std::string_view TextOf(size_t lane) {
    return {reinterpret_cast<const char*>(lanes_.walk.output.at[lane]), EndOfText(lane)};
  }
  void SetText(size_t lane, std::string_view text) {
    text.copy(EndOfText(lane) - text.size(), text.size());
    lanes_.walk.output.at[lane] = AddressOf(EndOfText(lane) - text.size());
    lanes_.walk.output_limit.at[lane] = AddressOf(EndOfText(lane) - kLongestHop);
  }

  struct {
    HopLanes walk;
    LaneColumn station;
    LaneColumn offset;
  } lanes_;
  const MoveTable lf_;
  const RowLayout layout_ = lf_.layout();
  const decltype(LaneSteps::hop) step_ = StepsInUse().hop;
  const Alphabet& alphabet_;
  const uint64_t budget_;
  HopTable& table_;
  uint64_t spent_ = 0;
  uint64_t next_station_ = 0;
  std::vector<Fork> forks_;
  std::vector<char> buffers_ = std::vector<char>(kLanes * kBufferBytes);
};

class HopWalker {
 public:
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
      lane.hop = lane.row % kRowsPerStation == 0 ? HopFrom(lane) : nullptr;
      if (lane.hop == nullptr) lf_.Prefetch(lf_.Move({lf_.RowAt(lane.row), 0}).row);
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
    const uint32_t* starts = &table_.station_starts[lane.row / kRowsPerStation];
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

absl::StatusOr<std::shared_ptr<const HopTable>> HopTable::Build(const TextIndex& index,
                                                                const Execution& execution) {
  const MoveShape& shape = index.lf.shape();
  const uint64_t budget = std::min<uint64_t>(index.size() / 4, 1 << 28);
  // A pangenome's table takes about 10 bytes a row.
  if (16 * shape.rows > budget || shape.last_bits > 32 ||
      index.size() / index.documents.size() < kLongestHop)
    return nullptr;
  auto table = std::make_shared<HopTable>();
  HopFinder finder(index, budget, *table);
  RIF_RETURN_IF_ERROR(Interleave(finder, kNoLimit, execution));
  if (!finder.within_budget()) return nullptr;

  RIF_RETURN_IF_ERROR(SortWithCheckpoints(table->hops.begin(), table->hops.end(), execution,
                                          [](const Hop& left, const Hop& right) {
                                            return (uint64_t{left.station} << 32 | left.first) <
                                                   (uint64_t{right.station} << 32 | right.first);
                                          }));
  LargeVector<uint32_t>& starts = table->station_starts;
  starts.Grow((shape.rows - 1) / kRowsPerStation + 2);
  for (const Hop& hop : table->hops) {
    ++starts[hop.station + 1];
    table->firsts.push_back(hop.first);
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return table;
}

absl::Status HopTable::Walk(const TextIndex& index, std::span<const Stretch> stretches,
                            char* output, const Execution& execution) const {
  HopWalker walker(index, *this, stretches, output);
  return Interleave(walker, kNoLimit, execution);
}

}  // namespace rif
