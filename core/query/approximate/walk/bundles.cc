#include "core/query/approximate/walk/bundles.h"

#include "core/schedule/interleave.h"

namespace rif {

void BundleReader::Copy(size_t from, size_t to) {
  for (LaneColumn* column :
       {&lanes_.row, &lanes_.position, &lanes_.size, &lanes_.letters, &lanes_.left})
    column->at[to] = column->at[from];
  ranks_[to] = ranks_[from];
  owners_[to] = owners_[from];
}

void BundleReader::Admit() {
  for (; count_ < kLanes && !waiting_.empty(); ++count_, waiting_.pop_back()) {
    const Bundle& bundle = waiting_.back();
    lanes_.row.at[count_] = AddressOf(bundle.cursor.row);
    lanes_.position.at[count_] = bundle.cursor.position;
    lanes_.size.at[count_] = bundle.size;
    lanes_.letters.at[count_] = bundle.letters;
    lanes_.left.at[count_] = bundle.left;
    ranks_[count_] = bundle.rank;
    owners_[count_] = bundle.owner;
  }
  for (size_t spare = count_; spare % 8 != 0; ++spare) Copy(0, spare);
}

size_t BundleReader::Round() {
  Admit();
  read_.clear();
  const size_t steps = count_;
  const unsigned symbol_bits = reader_.symbol_bits();
  const auto cursor = [](uint64_t row, uint64_t position) {
    return MoveTable::Cursor{reinterpret_cast<MoveTable::Row>(row), position};
  };
  ForEachStuckLane(
      count_, [&](size_t begin, size_t end) { return reader_.Step(lanes_, begin, end); },
      [&](size_t lane) {
        const uint64_t size = lanes_.size.at[lane];
        const uint64_t letters = lanes_.letters.at[lane];
        const uint64_t left = lanes_.left.at[lane];
        if (const uint64_t rest = lanes_.rest_size.at[lane]; rest > 0) {
          waiting_.emplace_back() = {
              cursor(lanes_.rest_row.at[lane], lanes_.rest_position.at[lane]),
              rest,
              letters >> symbol_bits,
              left + 1,
              ranks_[lane] + size,
              owners_[lane]};
        }
        if (left > 0) return;
        read_.emplace_back() = {cursor(lanes_.row.at[lane], lanes_.position.at[lane]),
                                size,
                                letters,
                                0,
                                ranks_[lane],
                                owners_[lane]};
        Copy(--count_, lane);
      });
  return steps;
}

}  // namespace rif
