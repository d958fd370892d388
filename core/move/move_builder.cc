#include "core/move/move_builder.h"

#include <cstring>
#include <vector>

#include "core/move/balance.h"

namespace rif {
namespace {

// The narrowest row that lets intervals be 4 times the average, so that capping adds at most a
// quarter. Bits left over in its last byte allow longer intervals.
MoveShape ChooseShape(const Permutation& permutation, const MoveOptions& options) {
  // The shift and the symbol must share a word, which beside a wide symbol limits an interval.
  const uint64_t symbol_bits = std::bit_width(options.symbols - 1);
  const uint64_t most_last_bits = std::min<uint64_t>(52, 64 - symbol_bits);
  const uint64_t count = std::max<uint64_t>(permutation.intervals.size(),
                                            (permutation.size >> (most_last_bits - 3)) + 1);
  MoveShape shape = {.size = permutation.size,
                     .symbol_bits = symbol_bits,
                     .destination_bits = BitsFor(std::min(2 * count, permutation.size) - 1),
                     .last_bits = BitsFor((4 * permutation.size - 1) / count) + 1};
  const uint64_t least_shift_bits = options.exact ? BitsFor(permutation.size - 1) : 0;
  const auto row_bits = [&](uint64_t last_bits) {
    return std::max(least_shift_bits, last_bits) + shape.symbol_bits + shape.destination_bits +
           last_bits;
  };
  shape.row_bytes = (row_bits(shape.last_bits) + 7) / 8;
  while (row_bits(shape.last_bits + 1) <= 8 * shape.row_bytes && shape.last_bits < most_last_bits &&
         shape.last_bits + shape.destination_bits < 64) {
    ++shape.last_bits;
  }
  shape.shift_bits = std::max(least_shift_bits, shape.last_bits);
  return shape;
}

}  // namespace

BuiltMoveTable::BuiltMoveTable(Permutation& permutation, const MoveOptions& options,
                               ThreadPool& pool)
    : shape_(ChooseShape(permutation, options)) {
  // Balancing adds at most a third, so the steps before it may add half.
  const uint64_t most_before_balancing = permutation.intervals.size() * 3 / 2;
  CapLengths(permutation, shape_.longest_interval());
  // A cut lengthens some other scans, so a pass that made many is followed by another.
  for (bool again = options.shorten_scans; again;) {
    const uint64_t before = permutation.intervals.size();
    if (before < most_before_balancing)
      ShortenCommonScans(permutation, most_before_balancing - before, pool);
    again = permutation.intervals.size() > before + before / 64;
  }
  Balance(permutation, options.scan_bound, pool);
  shape_.rows = permutation.intervals.size();
  RIF_DCHECK(BitsFor(shape_.rows - 1) <= shape_.destination_bits);
  PackRows(permutation, options, pool);
  IndexRows(permutation);
}

void BuiltMoveTable::PackRows(const Permutation& permutation, const MoveOptions& options,
                              ThreadPool& pool) {
  constexpr size_t kSlice = 1 << 16;
  const uint64_t stride = shape_.row_bytes;
  const uint64_t padding = MoveShape::kPaddingRows * stride;
  bytes_.Grow(shape_.stored_bytes() + 8);
  std::memset(bytes_.data(), 0xff, padding);
  std::memset(bytes_.data() + shape_.stored_bytes() - padding, 0xff, padding);

  const IntervalFinder finder(permutation);
  const LargeVector<Interval>& intervals = permutation.intervals;
  const uint64_t last_at = 8 * stride - shape_.last_bits;
  const uint64_t destination_at = last_at - shape_.destination_bits;
  // With wide symbols: the index that each slice's first row had before the intervals were cut.
  std::vector<size_t> first_indexes(shape_.rows / kSlice + 1);
  for (size_t i = 1, index = 0; options.wide_symbol && i < shape_.rows; ++i) {
    index += intervals[i].symbol != intervals[i - 1].symbol;
    if (i % kSlice == 0) first_indexes[i / kSlice] = index;
  }
  pool.ParallelSlices(shape_.rows, kSlice, [&](size_t begin, size_t end) {
    size_t index = first_indexes[begin / kSlice];
    for (size_t i = begin; i < end; ++i) {
      if (i + 32 < end) {
        finder.PrefetchBucket(intervals[i + 32].destination);
        finder.PrefetchIntervals(intervals[i + 16].destination);
      }
      const Interval& interval = intervals[i];
      RIF_DCHECK(permutation.Length(i) <= shape_.longest_interval());
      __uint128_t row = (interval.destination - interval.start) & LowMask(shape_.shift_bits);
      uint64_t symbol = interval.symbol;
      if (options.wide_symbol)
        symbol = options.wide_symbol(index += symbol != index % Interval::kSymbols);
      row |= symbol << shape_.shift_bits;
      row |= static_cast<__uint128_t>(finder.Find(interval.destination)) << destination_at;
      row |= static_cast<__uint128_t>(permutation.End(i) - 1) << last_at;
      // A whole word is quicker to store, where later rows of this slice will cover the excess.
      uint8_t* place = &bytes_[padding + i * stride];
      if (i + sizeof row < end) {
        std::memcpy(place, &row, sizeof row);
      } else {
        std::memcpy(place, &row, stride);
      }
    }
  });
}

void BuiltMoveTable::IndexRows(const Permutation& permutation) {
  directory_ = PackedVector(shape_.directory_size(), BitsFor(shape_.rows - 1));
  uint64_t row = 0;
  for (uint64_t bucket = 0; bucket < directory_.size(); ++bucket) {
    const uint64_t position = std::min(bucket * shape_.longest_interval(), shape_.size - 1);
    while (permutation.End(row) <= position) ++row;
    directory_.Set(bucket, row);
  }
  anchors_ = PackedVector(shape_.anchor_count(), BitsFor(shape_.size - 1));
  for (uint64_t anchor = 0; anchor < anchors_.size(); ++anchor) {
    anchors_.Set(anchor, permutation.intervals[anchor * MoveShape::kRowsPerAnchor].start);
  }
}

}  // namespace rif
