#include "core/query/text/hops.h"

#include <numeric>
#include <vector>

#include "core/base/prefetch.h"
#include "core/base/status_macros.h"
#include "core/lanes/instruction_set.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

constexpr uint64_t kRowsPerStation = HopLanes::kRowsPerStation;
// A walk through periodic text may never meet a station.
constexpr size_t kLongestHop = 1024;

// Follows all of a station's row at once, and forks wherever that falls into two rows.
class HopFinder {
 public:
  using Hop = HopTable::Hop;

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

}  // namespace

absl::StatusOr<std::shared_ptr<const HopTable>> HopTable::Build(const TextIndex& index,
                                                                const Execution& execution) {
  if (index.strides.letters() == StrideTable::kMostLetters) return nullptr;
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

}  // namespace rif
