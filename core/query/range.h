// The suffixes that start with a pattern, and the step of backward search.
#ifndef RIF_CORE_QUERY_RANGE_H_
#define RIF_CORE_QUERY_RANGE_H_

#include <cstdint>

#include "core/move/move_table.h"
#include "core/query/symbol_finder.h"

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
  uint64_t kmer_slot = 0;
  // These are set when the search ends. If the count is 0, the fields above mean nothing.
  uint64_t count = 0;
  uint64_t unmatched =
      0;  // Under `shortest_suffix`: how many of the pattern's bytes are left over.
};

// Narrow's shortcut for a range that lies in one row with that symbol, as it does at nearly every
// step in repetitive text. Otherwise false, and the range stays as it is.
inline bool NarrowWithinRow(const MoveTable& lf, uint64_t symbol, Range& range) {
  if (range.first.row != range.last.row) return false;
  const MoveTable::Cursor first = lf.Settle(range.first);
  if (lf.Symbol(first.row) != symbol || lf.Beyond(first.row, range.last.position)) return false;
  const MoveTable::Cursor moved = lf.Move(first);
  range.last = {moved.row, range.last.position + (moved.position - first.position)};
  range.first = moved;
  return true;
}

// Puts `symbol` in front of the range's pattern, with `steps_left` steps to go counting this one.
// False if no suffix is left.
template <typename Instructions>
bool Narrow(const MoveTable& lf, const SymbolFinder& finder, uint64_t symbol, uint64_t steps_left,
            Range& range) {
  MoveTable::Cursor first = lf.Settle(range.first);
  MoveTable::Cursor last = lf.Settle(range.last);
  const MoveTable::Row first_row = finder.Next<Instructions>(first.row, last.row, symbol);
  if (first_row == nullptr) return false;
  const MoveTable::Row last_row = finder.Previous<Instructions>(last.row, symbol);
  if (last_row == nullptr) return false;

  // Whether an end jumps is a toss-up, so choose by mask instead of by branch.
  const auto choose = [](bool condition, uint64_t if_true, uint64_t if_false) {
    return if_false ^ ((if_true ^ if_false) & -static_cast<uint64_t>(condition));
  };
  const bool jumped = first_row != first.row;
  range.sample_row =
      reinterpret_cast<MoveTable::Row>(choose(jumped, reinterpret_cast<uintptr_t>(first_row),
                                              reinterpret_cast<uintptr_t>(range.sample_row)));
  range.steps = choose(jumped, steps_left, range.steps);
  first = {first_row, choose(jumped, lf.First(first_row).position, first.position)};
  last = {last_row, choose(last_row != last.row, lf.Last(last_row).position, last.position)};
  range.first = lf.Move(first);
  range.last = lf.Move(last);
  return true;
}

}  // namespace rif

#endif  // RIF_CORE_QUERY_RANGE_H_
