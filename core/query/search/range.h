// The suffixes that start with a pattern, and the step of backward search.
//
// The search is that of Ferragina and Manzini's FM-index, with moves in place of rank queries. It
// also keeps the *toehold* of Gagie, Navarro and Prezza's r-index, which is the text position of
// the range's first suffix. That suffix either follows LF from the one before, and so starts one
// letter earlier, or it comes from the head of a run, where the index has a sample. A search only
// notes the last such head, so count pays nothing for the toehold.
#ifndef RIF_CORE_QUERY_SEARCH_RANGE_H_
#define RIF_CORE_QUERY_SEARCH_RANGE_H_

#include <cstdint>

#include "core/move/move_table.h"
#include "core/tables/alphabet.h"
#include "core/tables/symbol_finder.h"

namespace rif {

struct Range {
  // The range of the empty string, before a search of `steps` steps.
  static Range Everything(const MoveTable& lf, uint64_t steps) {
    return {lf.First(lf.RowAt(0)), lf.Last(lf.RowAt(lf.shape().rows - 1)), lf.RowAt(0), steps};
  }

  // Cursors of the LF table, not yet settled.
  MoveTable::Cursor first;
  MoveTable::Cursor last;
  // The toehold: the first suffix starts `steps` before the sample of this LF row, or, if that is
  // null, before the sample of the k-mer slot.
  MoveTable::Row sample_row = nullptr;
  uint64_t steps = 0;
  // How many of the pattern's bytes are not read yet, and the last of those.
  uint64_t unmatched = 0;
  const char* next = nullptr;
  uint64_t kmer_slot = 0;
  // Set when the search ends. If it is 0, the cursors and the toehold mean nothing.
  uint64_t count = 0;
};

// Narrow's shortcut for a range that lies in one row with the right symbol, as it does at nearly
// every step in repetitive text. Reads up to `most` unmatched bytes; false if it could read none.
inline bool NarrowWithinRows(const MoveTable& lf, const Alphabet& alphabet, uint64_t most,
                             Range& range) {
  if (range.first.row != range.last.row) return false;
  MoveTable::Cursor first = range.first;
  const uint64_t width = range.last.position - first.position;
  const char* const next = range.next;
  most = std::min(most, range.unmatched);
  uint64_t steps = 0;
  for (; steps < most; ++steps) {
    const MoveTable::Cursor settled = lf.Settle(first);
    if (lf.Symbol(settled.row) != alphabet.SymbolOf(*(next - steps)) ||
        lf.Beyond(settled.row, settled.position + width))
      break;
    first = lf.Move(settled);
  }
  range.first = first;
  range.last = {first.row, first.position + width};
  range.unmatched -= steps;
  range.next -= steps;
  return steps > 0;
}

// Settles both ends. They stop at the last row, so that settling them again and again in a damaged
// table cannot take them out of it.
inline void SettleEnds(const MoveTable& lf, Range& range) {
  const MoveTable::Row last_row = lf.RowAt(lf.shape().rows - 1);
  range.first.row = std::min(lf.Settle(range.first).row, last_row);
  range.last.row = std::min(lf.Settle(range.last).row, last_row);
}

// Moves the range's settled ends on from the first and the last of its rows that have some symbol,
// with `steps_left` steps to go counting this one.
inline void MoveFromRows(const MoveTable& lf, MoveTable::Row first_row, MoveTable::Row last_row,
                         uint64_t steps_left, Range& range) {
  RIF_DCHECK(range.first.row <= first_row && first_row <= last_row && last_row <= range.last.row);
  RIF_DCHECK(lf.Symbol(first_row) == lf.Symbol(last_row));
  // Whether an end jumps is a toss-up, so choose by mask instead of by branch.
  const auto choose = [](bool condition, uint64_t if_true, uint64_t if_false) {
    return if_false ^ ((if_true ^ if_false) & -static_cast<uint64_t>(condition));
  };
  const bool jumped = first_row != range.first.row;
  range.sample_row =
      reinterpret_cast<MoveTable::Row>(choose(jumped, reinterpret_cast<uintptr_t>(first_row),
                                              reinterpret_cast<uintptr_t>(range.sample_row)));
  range.steps = choose(jumped, steps_left, range.steps);
  range.first =
      lf.Move({first_row, choose(jumped, lf.First(first_row).position, range.first.position)});
  range.last = lf.Move({last_row, choose(last_row != range.last.row, lf.Last(last_row).position,
                                         range.last.position)});
}

// Puts `symbol` in front of the range's pattern, with `steps_left` steps to go counting this one.
// False if no suffix would be left; the range then keeps its suffixes.
template <typename Instructions>
bool Narrow(const MoveTable& lf, const SymbolFinder& finder, uint64_t symbol, uint64_t steps_left,
            Range& range) {
  SettleEnds(lf, range);
  const MoveTable::Row first_row =
      finder.Next<Instructions>(range.first.row, range.last.row, symbol);
  if (first_row == nullptr) return false;
  const MoveTable::Row last_row = finder.Previous<Instructions>(range.last.row, symbol);
  if (last_row == nullptr) return false;
  MoveFromRows(lf, first_row, last_row, steps_left, range);
  return true;
}

inline uint64_t CountSuffixes(const MoveTable& lf, MoveTable::Cursor first,
                              MoveTable::Cursor last) {
  if (first.row == last.row) return lf.Distance(first, last) + 1;
  first = lf.Settle(first);
  last = lf.Settle(last);
  RIF_DCHECK(lf.PositionOf(first) <= lf.PositionOf(last));
  if (last.row > first.row + MoveShape::kRowsPerAnchor * lf.stride()) {
    return std::min(lf.PositionOf(last) - lf.PositionOf(first) + 1, lf.shape().size);
  }
  uint64_t count = 1;
  for (; first.row < last.row; first = lf.First(first.row + lf.stride())) {
    count += lf.Distance(first, lf.Last(first.row)) + 1;
  }
  return count + lf.Distance(first, last);
}

inline uint64_t CountSuffixes(const MoveTable& lf, const Range& range) {
  return CountSuffixes(lf, range.first, range.last);
}

}  // namespace rif

#endif  // RIF_CORE_QUERY_SEARCH_RANGE_H_
