// The backward searches that are in the vector lanes, where they stay while their steps are plain.
#ifndef RIF_CORE_QUERY_SEARCH_SEARCH_LANES_H_
#define RIF_CORE_QUERY_SEARCH_SEARCH_LANES_H_

#include <array>
#include <bit>

#include "core/lanes/instruction_set.h"
#include "core/query/search/range.h"
#include "core/schedule/interleave.h"
#include "core/tables/text_index.h"

namespace rif {

// A range is out of date from Admit until it is passed to `evicted`.
class RangeLanes {
 public:
  explicit RangeLanes(const TextIndex& index)
      : layout_(index.lf.layout()), symbols_(index.alphabet.symbols()) {}

  size_t size() const { return size_; }

  // Needs a free lane, and a range with bytes left to read.
  void Admit(Range& range) {
    RIF_DCHECK(size_ < kLanes && range.unmatched > 0);
    const size_t lane = size_++;
    ranges_[lane] = &range;
    lanes_.first_row.at[lane] = AddressOf(range.first.row);
    lanes_.first_position.at[lane] = range.first.position;
    lanes_.last_row.at[lane] = AddressOf(range.last.row);
    lanes_.last_position.at[lane] = range.last.position;
    lanes_.left.at[lane] = range.unmatched;
    lanes_.next.at[lane] = AddressOf(range.next);
  }

  // Advances all for a few rounds, or until more than `enough` could not go on. Returns the rounds.
  template <typename Evicted>
  uint64_t Sweep(size_t enough, Evicted evicted) {
    constexpr uint64_t kMostRounds = 16;
    if (size_ == 0) return 0;
    for (size_t spare = size_; spare % 8 != 0; ++spare) CopyLane(lanes_, 0, spare);
    size_t wide = 0;
    for (size_t lane = 0; lane < size_; ++lane)
      wide += lanes_.first_row.at[lane] != lanes_.last_row.at[lane];
    const auto step = wide > size_ / 4 ? StepsInUse().search_wide : StepsInUse().search_narrow;
    const size_t before = size_;
    uint64_t rounds = 0;
    do {
      ForEachStuckLane(
          size_,
          [&](size_t begin, size_t end) { return step(layout_, symbols_, lanes_, begin, end); },
          [&](size_t lane) { evicted(Evict(lane)); });
    } while (++rounds < kMostRounds && before - size_ < enough);
    return rounds;
  }

  template <typename Evicted>
  void EvictAll(Evicted evicted) {
    while (size_ > 0) evicted(Evict(size_ - 1));
  }

 private:
  Range& Evict(size_t lane) {
    Range& range = *ranges_[lane];
    range.first = {reinterpret_cast<MoveTable::Row>(lanes_.first_row.at[lane]),
                   lanes_.first_position.at[lane]};
    range.last = {reinterpret_cast<MoveTable::Row>(lanes_.last_row.at[lane]),
                  lanes_.last_position.at[lane]};
    range.unmatched = lanes_.left.at[lane];
    range.next = reinterpret_cast<const char*>(lanes_.next.at[lane]);
    CopyLane(lanes_, --size_, lane);
    ranges_[lane] = ranges_[size_];
    return range;
  }

  SearchLanes lanes_;
  std::array<Range*, kLanes> ranges_;
  size_t size_ = 0;
  const RowLayout layout_;
  const uint16_t* const symbols_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_SEARCH_SEARCH_LANES_H_
