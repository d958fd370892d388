#include "core/tables/symbol_finder.h"

#include "core/schedule/dispatch.h"

namespace rif {

SymbolFinder::SymbolFinder(const MoveTable& table, uint64_t symbols, PackedArray bitmap)
    : table_(table),
      bitmap_(bitmap),
      symbols_(symbols),
      block_shift_(symbols <= 128 ? 4 : 5),
      blocks_(((table.shape().rows - 1) >> block_shift_) + 1),
      level_starts_{0} {
  uint64_t entries = symbols * blocks_;
  do {
    entries = (entries + 63) / 64;
    level_starts_.push_back(level_starts_.back() + entries);
  } while (entries > 1);
}

PackedVector SymbolFinder::BuildBitmap() const {
  PackedVector words(bitmap_words(), 64);
  for (uint64_t row = 0; row < table_.shape().rows; ++row) {
    uint64_t bit = table_.Symbol(table_.RowAt(row)) * blocks_ + (row >> block_shift_);
    for (size_t level = 0; level + 1 < level_starts_.size(); ++level, bit /= 64) {
      const uint64_t old = words[level_starts_[level] + bit / 64];
      words.Set(level_starts_[level] + bit / 64, old | uint64_t{1} << bit % 64);
      if (old != 0) break;
    }
  }
  return words;
}

SymbolFinder::Row SymbolFinder::NextMarked(Row row, uint64_t symbol) const {
  const uint64_t number = table_.NumberOf(row);
  if (symbol >= symbols_ || number >= table_.shape().rows) return nullptr;
  const uint64_t first_bit = symbol * blocks_;
  const uint64_t block = NextBit(0, first_bit + (number >> block_shift_)) - first_bit;
  return block < blocks_ ? table_.RowAt(std::max(number, block << block_shift_)) : nullptr;
}

SymbolFinder::Row SymbolFinder::PreviousMarked(Row row, uint64_t symbol) const {
  if (symbol >= symbols_ || row < table_.RowAt(0)) return nullptr;
  const uint64_t number = std::min(table_.NumberOf(row), table_.shape().rows - 1);
  const uint64_t first_bit = symbol * blocks_;
  const uint64_t block = PreviousBit(0, first_bit + (number >> block_shift_)) - first_bit;
  return block < blocks_ ? table_.RowAt(std::min(number, ((block + 1) << block_shift_) - 1))
                         : nullptr;
}

// From the top level down, since those are in the cache.
bool SymbolFinder::MayHave(Row first, Row last, uint64_t symbol) const {
  const uint64_t first_bit = symbol * blocks_ + (table_.NumberOf(first) >> block_shift_);
  const uint64_t last_bit = symbol * blocks_ + (table_.NumberOf(last) >> block_shift_);
  for (size_t level = std::min<size_t>(level_starts_.size() - 1, 3); level-- > 0;) {
    const uint64_t low = first_bit >> 6 * level;
    const uint64_t high = last_bit >> 6 * level;
    if (high - low >= 64) break;
    const uint64_t word = level_starts_[level] + low / 64;
    const uint64_t bits = bitmap_[word] >> low % 64 | bitmap_[word + 1] << 1 << (63 - low % 64);
    if (bits << (63 - (high - low)) == 0) return false;
  }
  return true;
}

// The row's own block may have the symbol only behind the row; the next marked one surely has it.
SymbolFinder::Row SymbolFinder::FarNext(Row row, uint64_t symbol) const {
  for (int attempt = 0; attempt < 2 && (row = NextMarked(row, symbol)) != nullptr; ++attempt) {
    for (uint64_t seen = 0; seen < block_rows(); seen += 8, row += 8 * table_.stride()) {
      const unsigned found = PortableInstructions::MatchEight(table_, row, symbol);
      if (found != 0) return row + std::countr_zero(found) * table_.stride();
    }
  }
  return nullptr;
}

SymbolFinder::Row SymbolFinder::FarPrevious(Row row, uint64_t symbol) const {
  for (int attempt = 0; attempt < 2 && (row = PreviousMarked(row, symbol)) != nullptr; ++attempt) {
    for (uint64_t seen = 0; seen < block_rows(); seen += 8, row -= 8 * table_.stride()) {
      const Row window = row - 7 * table_.stride();
      const unsigned found = PortableInstructions::MatchEight(table_, window, symbol);
      if (found == 0) continue;
      const Row match = window + (std::bit_width(found) - 1) * table_.stride();
      return match >= table_.RowAt(0) ? match : nullptr;
    }
  }
  return nullptr;
}

uint64_t SymbolFinder::NextBit(size_t level, uint64_t bit) const {
  if (level + 1 == level_starts_.size()) return kNoBit;
  const uint64_t start = level_starts_[level];
  if (bit / 64 >= level_starts_[level + 1] - start) return kNoBit;
  const uint64_t rest = bitmap_[start + bit / 64] >> bit % 64;
  if (rest != 0) return bit + std::countr_zero(rest);
  const uint64_t word = NextBit(level + 1, bit / 64 + 1);
  return word == kNoBit ? kNoBit : word * 64 + std::countr_zero(bitmap_[start + word]);
}

uint64_t SymbolFinder::PreviousBit(size_t level, uint64_t bit) const {
  if (level + 1 == level_starts_.size() || bit == kNoBit) return kNoBit;
  const uint64_t start = level_starts_[level];
  const uint64_t rest = bitmap_[start + bit / 64] << (63 - bit % 64);
  if (rest != 0) return bit - std::countl_zero(rest);
  const uint64_t word = PreviousBit(level + 1, bit / 64 - 1);
  return word == kNoBit ? kNoBit : word * 64 + 63 - std::countl_zero(bitmap_[start + word]);
}

}  // namespace rif
