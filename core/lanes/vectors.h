// What the steps are made of: vectors of lanes, the rows that their cursors are in, and the sweep
// over a block of lanes. It is compiled once for each instruction set, so it must use no inline
// function that other files could share.
#ifndef RIF_CORE_LANES_VECTORS_H_
#define RIF_CORE_LANES_VECTORS_H_

#include "core/base/check.h"
#include "core/base/prefetch.h"
#include "core/lanes/lanes.h"

namespace rif {

inline constexpr uint64_t kAll = ~uint64_t{0};

// `Set` has a Vector of kWidth 64-bit words, and these on it. A mask is a Vector whose words are
// all ones or all zeros. As a number it is -1 or 0, so adding a mask takes 1 away where it is set.
//   Negative(words), Equal(left, right)    give masks; Equal is for words below 2^63
//   Select(mask, if_set, if_clear)
//   Min(left, right)                       for words below 2^63
//   ShiftBy(bits)                          a Shift, the right side of << and >>
//   Bits(mask)                             a bit for each word
//   LoadPairs(addresses, offset, a, b)     the two words at each address plus `offset`
//   StorePairs(addresses, offset, a, b)
template <typename Set>
struct Vectors : Set {
  using Set::kWidth;
  using typename Set::Vector;

  static Vector Load(const uint64_t* words) {
    Vector vector;
    __builtin_memcpy(&vector, words, sizeof vector);
    return vector;
  }
  static void Store(uint64_t* words, Vector vector) {
    __builtin_memcpy(words, &vector, sizeof vector);
  }
  static Vector Same(uint64_t value) { return Vector{} + value; }
  static Vector IsZero(Vector words) { return Set::Equal(words, Vector{}); }

  // Separate loads are twice as fast as the gather instruction.
  template <typename Read>
  static Vector Gather(const uint64_t* keys, Read read) {
    if constexpr (kWidth == 8) {
      return Vector{read(keys[0]), read(keys[1]), read(keys[2]), read(keys[3]),
                    read(keys[4]), read(keys[5]), read(keys[6]), read(keys[7])};
    } else if constexpr (kWidth == 4) {
      return Vector{read(keys[0]), read(keys[1]), read(keys[2]), read(keys[3])};
    } else {
      return Vector{read(keys[0]), read(keys[1])};
    }
  }

  // A RowLayout, made ready for vectors.
  struct Table : RowLayout {
    explicit Table(const RowLayout& layout)
        : RowLayout(layout),
          last_address(first_row + last_number * stride),
          to_last(Set::ShiftBy(last_shift)),
          to_destination(Set::ShiftBy(destination_shift)),
          to_symbol(Set::ShiftBy(shift_bits)),
          excess(Set::ShiftBy(stride > 8 ? 128 - 8 * stride : 64 - 8 * stride)) {}

    // `high` is the 8 bytes that end with a row.
    Vector DestinationNumber(Vector high) const {
      return Set::Min((high >> to_destination) & destination_mask, Same(last_number));
    }
    Vector Address(Vector number) const { return number * stride + first_row; }
    bool IsRow(uint64_t address) const {
      return address >= first_row && address <= last_address && (address - first_row) % stride == 0;
    }
    // Whether prefetching is needless. Narrower vectors have too few reads in flight without it.
    bool cached() const { return kWidth == 8 && last_number * stride < kCachedTableBytes; }

    const uint64_t last_address;
    const typename Set::Shift to_last, to_destination, to_symbol;
    const typename Set::Shift excess;  // The bits by which a row falls short of whole words.
  };

  // MoveTable::Settle for kWidth cursors, but it looks at no more than 2 * kPairs rows. For each:
  //
  //   for (i = 0; i < 2 * kPairs; ++i)
  //     if (!Beyond(row + i, position)) take row + i, and stop
  //   scans = true
  //
  // A row's last position is in its top bits, so `high - (position << to_last)` is negative just
  // where the position lies beyond the row. One load fetches two rows, unless they are wider than a
  // word.
  template <size_t kPairs>
  struct Rows {
    Rows(const Table& table, const uint64_t* addresses, Vector position)
        : table(table), window(2 * kPairs * table.stride), address(Load(addresses)) {
      const Vector key = position << table.to_last;
      Vector beyond = Same(kAll);  // In the sign bits.
      const auto offer = [&](size_t row, Vector row_low, Vector row_high) {
        low = row == 0 ? row_low : Set::Select(Set::Negative(beyond), row_low, low);
        high = row == 0 ? row_high : Set::Select(Set::Negative(beyond), row_high, high);
        beyond &= row_high - key;
        if (row == 0) passes = Set::Negative(beyond);
      };
      Vector first;
      Vector second;
      if (table.stride > 8) {
#pragma GCC unroll 4
        for (size_t row = 0; row < 2 * kPairs; ++row) {
          Set::LoadPairs(addresses, row * table.stride, first, second);
          offer(row, first, second << table.excess | first >> (8 * table.stride - 65) >> 1);
        }
      } else {
#pragma GCC unroll 2
        for (size_t row = 0; row < 2 * kPairs; row += 2) {
          Set::LoadPairs(addresses, (row + 1) * table.stride - 8, first, second);
          offer(row, first, first);
          offer(row + 1, second, second << table.excess);
        }
        low = high >> table.excess;
      }
      // No scan passes the last row, even in a damaged table.
      scans = Set::Negative(beyond & (address + window - 1 - table.last_address));
    }

    Vector Beyond(Vector position) const {
      return Set::Negative(high - (position << table.to_last));
    }
    Vector Symbol() const { return (low >> table.to_symbol) & table.symbol_mask; }
    Vector DestinationNumber() const { return table.DestinationNumber(high); }
    // The row to go on from: the destination where `moves`, the one after those read where
    // `scanning`, and otherwise the same as before.
    Vector After(Vector scanning, Vector moves) const {
      return Set::Select(moves, table.Address(DestinationNumber()), address + (scanning & window));
    }

    const Table& table;
    const uint64_t window;  // The bytes of the rows read.
    const Vector address;
    Vector high;    // The 8 bytes that end with the row taken.
    Vector low;     // Those that start with it.
    Vector passes;  // Where that is not the first row.
    Vector scans;   // Where the position lies beyond them all.
  };

  // Calls step(lane) for the first lane of each vector; it returns the mask of those that are
  // stuck. A vector's rows are prefetched one vector later, when they can be read back without a
  // stall.
  template <size_t kPairs, size_t kColumns, typename Step>
  static uint64_t Sweep(const Table& table, const LaneColumn* const (&rows)[kColumns], size_t begin,
                        size_t end, Step step) {
    RIF_DCHECK(begin % 8 == 0 && begin < end && end - begin <= kBlockLanes);
    for (size_t i = 0; kDebugChecks && i < kColumns * (end - begin); ++i)
      RIF_DCHECK(table.IsRow(rows[i % kColumns]->at[begin + i / kColumns]));
    const uint64_t first_byte = table.stride > 8 ? 0 : table.stride - 8;
    const uint64_t last_byte = (2 * kPairs - 1) * table.stride + (table.stride > 8 ? 15 : 7);
    const auto prefetch = [&](size_t lane) {
#pragma GCC unroll 16
      for (size_t i = 0; i < kColumns * kWidth; ++i) {
        const uint64_t row = rows[i / kWidth]->at[lane + i % kWidth];
        PrefetchLine(reinterpret_cast<const void*>(row + first_byte));
        PrefetchLine(reinterpret_cast<const void*>(row + last_byte));
      }
    };
    uint64_t stuck = 0;
    size_t lane = begin;
    if (table.cached()) {
      for (; lane < end; lane += kWidth) stuck |= Set::Bits(step(lane)) << (lane - begin);
    } else {
      for (; lane < end; lane += kWidth) {
        stuck |= Set::Bits(step(lane)) << (lane - begin);
        if (lane > begin) prefetch(lane - kWidth);
      }
      prefetch(lane - kWidth);
    }
    return stuck & kAll >> (64 - (end - begin));
  }
};

}  // namespace rif

#endif  // RIF_CORE_LANES_VECTORS_H_
