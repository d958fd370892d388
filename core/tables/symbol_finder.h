// Finds the nearest row of the LF table with a given symbol.
#ifndef RIF_CORE_TABLES_SYMBOL_FINDER_H_
#define RIF_CORE_TABLES_SYMBOL_FINDER_H_

#include <bit>
#include <cstdint>
#include <vector>

#include "core/base/packed_array.h"
#include "core/move/move_table.h"

namespace rif {

// Looks at 8 neighbours, and then at a bitmap that tells which blocks of rows have which symbols.
// Each further level of the bitmap tells which words of the level below are not zero.
class SymbolFinder {
 public:
  using Row = MoveTable::Row;

  SymbolFinder() = default;
  // `bitmap` has bitmap_words() entries of 64 bits.
  SymbolFinder(const MoveTable& table, uint64_t symbols, PackedArray bitmap = {});
  uint64_t bitmap_words() const { return level_starts_.back(); }
  PackedVector BuildBitmap() const;

  // The first row with `symbol` in [row, limit], or null.
  template <typename Instructions>
  Row Next(Row row, Row limit, uint64_t symbol) const {
    const unsigned near = Instructions::MatchEight(table_, row, symbol);
    const Row next = row + std::countr_zero(near | 0x100) * table_.stride();
    if (next > limit) return nullptr;
    if (near != 0) [[likely]]
      return next;
    const Row far = FarNext(next, symbol);
    return far != nullptr && far <= limit ? far : nullptr;
  }

  // The last row with `symbol` up to `row`, or null.
  template <typename Instructions>
  Row Previous(Row row, uint64_t symbol) const {
    const Row window = row - 7 * table_.stride();
    const unsigned near = Instructions::MatchEight(table_, window, symbol);
    if (near == 0) [[unlikely]]
      return FarPrevious(window - table_.stride(), symbol);
    const Row found = window + (std::bit_width(near) - 1) * table_.stride();
    return found >= table_.RowAt(0) ? found : nullptr;
  }

  // False if no row in [first, last] has the symbol. For a rare one, that is quicker to tell.
  bool MayHave(Row first, Row last, uint64_t symbol) const;

  // Next and Previous in stages, for callers that prefetch between them. These give the nearest
  // row, from `row` on in their direction, in a block that has the symbol; or null.
  Row NextMarked(Row row, uint64_t symbol) const;
  Row PreviousMarked(Row row, uint64_t symbol) const;
  void PrefetchMarks(Row row, uint64_t symbol) const {
    bitmap_.Prefetch((symbol * blocks_ + (table_.NumberOf(row) >> block_shift_)) / 64);
  }
  uint64_t block_rows() const { return uint64_t{1} << block_shift_; }

 private:
  static constexpr uint64_t kNoBit = ~uint64_t{0};

  __attribute__((noinline)) Row FarNext(Row row, uint64_t symbol) const;
  __attribute__((noinline)) Row FarPrevious(Row row, uint64_t symbol) const;
  // The nearest set bit of a level, from `bit` on in that direction.
  uint64_t NextBit(size_t level, uint64_t bit) const;
  uint64_t PreviousBit(size_t level, uint64_t bit) const;

  MoveTable table_;
  PackedArray bitmap_;
  uint64_t symbols_ = 0;
  unsigned block_shift_ = 0;
  uint64_t blocks_ = 0;
  std::vector<uint64_t> level_starts_;  // In words, and then the end.
};

}  // namespace rif

#endif  // RIF_CORE_TABLES_SYMBOL_FINDER_H_
