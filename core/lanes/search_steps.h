// The steps of backward search that lanes.h declares, for vectors of any width. The plain
// loops above them are written as in steps.h.
#ifndef RIF_CORE_LANES_SEARCH_STEPS_H_
#define RIF_CORE_LANES_SEARCH_STEPS_H_

#include "core/lanes/lanes.h"
#include "core/lanes/vectors.h"

namespace rif {

template <typename Set>
struct SearchSteps : Vectors<Set> {
  using Base = Vectors<Set>;
  using Base::Equal, Base::Gather, Base::IsZero, Base::kWidth, Base::Load, Base::Min,
      Base::Negative, Base::Same, Base::Select, Base::Store;
  using Vector = typename Set::Vector;
  using Table = typename Base::Table;
  template <size_t kPairs>
  using Rows = typename Base::template Rows<kPairs>;

  // The pattern's side of a search step.
  struct Reading {
    [[gnu::always_inline]] Reading(const uint16_t* symbols, SearchLanes& lanes, size_t lane)
        : lanes(lanes), lane(lane), left(Load(&lanes.left.at[lane])) {
      wanted = Gather(&lanes.next.at[lane], [symbols](uint64_t address) {
        return uint64_t{symbols[*reinterpret_cast<const uint8_t*>(address)]};
      });
    }
    // `next` stays on the pattern's first byte, so that it can always be read.
    void Advance(Vector moves) const {
      Store(&lanes.left.at[lane], left + moves);
      Store(&lanes.next.at[lane], Load(&lanes.next.at[lane]) + (moves & Negative(1 - left)));
    }

    SearchLanes& lanes;
    const size_t lane;
    const Vector left;
    Vector wanted;
  };

  //   if (first.row != last.row) stuck
  //   Settle(first) or continue, and last.row follows it
  //   if (Beyond(row, last) || left == 0 || Symbol(row) != symbols[*next]) stuck
  //   move first and last by the row's shift
  //   --left, --next
  [[gnu::flatten]] static uint64_t Narrow(const RowLayout& layout, const uint16_t* symbols,
                                          SearchLanes& lanes, size_t begin, size_t end) {
    const Table table(layout);
    return Base::template Sweep<1>(table, {&lanes.first_row}, begin, end, [&](size_t lane) {
      const Vector first = Load(&lanes.first_position.at[lane]);
      const Vector last = Load(&lanes.last_position.at[lane]);
      const Vector last_row = Load(&lanes.last_row.at[lane]);
      const Rows<1> rows(table, &lanes.first_row.at[lane], first);
      const Reading reading(symbols, lanes, lane);

      const Vector narrow = Equal(Load(&lanes.first_row.at[lane]), last_row);
      const Vector scans = narrow & rows.scans;
      const Vector moves = narrow & ~(scans | rows.Beyond(last) | IsZero(reading.left)) &
                           Equal(rows.Symbol(), reading.wanted);
      const Vector row = rows.After(scans, moves);
      Store(&lanes.first_row.at[lane], row);
      Store(&lanes.last_row.at[lane], Select(narrow, row, last_row));
      Store(&lanes.first_position.at[lane], first + (moves & rows.low));
      Store(&lanes.last_position.at[lane], last + (moves & rows.low));
      reading.Advance(moves);
      return ~(scans | moves);
    });
  }

  //   Settle(first) and Settle(last), or continue
  //   if (left == 0 || either row's symbol != symbols[*next]) stuck
  //   first = Move(first), last = Move(last)
  //   --left, --next
  [[gnu::flatten]] static uint64_t Wide(const RowLayout& layout, const uint16_t* symbols,
                                        SearchLanes& lanes, size_t begin, size_t end) {
    const Table table(layout);
    const LaneColumn* const ends[] = {&lanes.first_row, &lanes.last_row};
    return Base::template Sweep<2>(table, ends, begin, end, [&](size_t lane) {
      const Vector first = Load(&lanes.first_position.at[lane]);
      const Vector last = Load(&lanes.last_position.at[lane]);
      const Rows<2> top(table, &lanes.first_row.at[lane], first);
      const Rows<2> bottom(table, &lanes.last_row.at[lane], last);
      const Reading reading(symbols, lanes, lane);

      const Vector scans = top.scans | bottom.scans;
      const Vector differences =
          (top.Symbol() ^ reading.wanted) | (bottom.Symbol() ^ reading.wanted);
      const Vector moves = ~scans & ~IsZero(reading.left) & IsZero(differences);
      Store(&lanes.first_row.at[lane], top.After(top.scans, moves));
      Store(&lanes.last_row.at[lane], bottom.After(bottom.scans, moves));
      Store(&lanes.first_position.at[lane], first + (moves & top.low));
      Store(&lanes.last_position.at[lane], last + (moves & bottom.low));
      reading.Advance(moves);
      return ~(scans | moves);
    });
  }

  // Reads 8 rows at one end of each range, and tells where that end goes on from. It needs rows
  // that are no wider than a word. A condition that has not been through Negative is only in the
  // sign bits.
  struct Skipper {
    struct End {
      Vector row = {};       // The nearest that has the symbol.
      Vector high = {};      // Its bits.
      Vector position = {};  // The end's, in that row.
      Vector jumped = {};    // Where that is not the end's own row.
    };

    // For the first end: reads from `row` on. Sets `missing` where none of the 8 rows will do, and
    // there the result's row is the one after them.
    End Down(Vector row, Vector position, Vector& missing) const {
      End end = {row};
      Vector beyond = Same(kAll);
      Vector above = {};
      missing = Same(kAll);
      ForEightRows(row, [&](uint64_t, Vector high) {
        end.high = Select(missing, high, end.high);
        beyond &= high - (position << table.to_last);
        missing = Negative(missing & (beyond | Differs(high)));
        above = Select(missing, high, above);
        end.row += missing & table.stride;
        end.jumped |= missing & ~beyond;
      });
      end.jumped = Negative(end.jumped);
      end.position = Select(end.jumped, (above >> table.to_last) + 1, position);
      return end;
    }

    // For the last end: reads the 4 rows before `own`, and 4 from it on. The result's row is 0
    // where none of them will do. It also settles `own`, and sets `scans` where that has further to
    // go.
    End Up(Vector& own, Vector position, Vector& scans) const {
      constexpr uint64_t kRowsAbove = 4;
      const Vector top = own - kRowsAbove * table.stride;
      End end;
      scans = Same(kAll);
      ForEightRows(top, [&](uint64_t i, Vector high) {
        const Vector takes = Negative(scans & ~Differs(high));
        end.high = Select(takes, high, end.high);
        end.row = Select(takes, top + i * table.stride, end.row);
        if (i < kRowsAbove) return;
        scans = Negative(scans & (high - (position << table.to_last)));
        own += scans & table.stride;
      });
      // No scan passes the last row, even in a damaged table.
      scans &= Negative(own - 1 - table.last_address);
      own = Min(own, Same(table.last_address));
      end.jumped = ~Equal(end.row, own);
      end.position = Select(end.jumped, end.high >> table.to_last, position);
      return end;
    }

    Vector Differs(Vector high) const {
      const uint64_t place = 64 - 8 * table.stride + table.shift_bits;
      return 0 - ((high ^ wanted << place) & table.symbol_mask << place);
    }

    template <typename Visit>
    void ForEightRows(Vector rows, Visit visit) const {
      uint64_t addresses[kWidth];
      Store(addresses, rows);
#pragma GCC unroll 4
      for (uint64_t i = 0; i < 8; i += 2) {
        Vector first;
        Vector second;
        Set::LoadPairs(addresses, (i + 1) * table.stride - 8, first, second);
        visit(i, first);
        visit(i + 1, second << table.excess);
      }
    }

    const Table& table;
    const Vector wanted;
  };

  // Narrow of range.h, as far as the 8 rows around each end can tell:
  //
  //   Settle(last), or it needs another skip
  //   top = the first row from Settle(first) on that has symbols[*next]
  //   bottom = the last row up to last.row that has it
  //   if (top > last.row) it needs nothing more
  //   if (either is not among the rows read) it needs a seek
  //   MoveFromRows(top, bottom)
  //   --left, --next
  [[gnu::flatten]] static void Skipping(const RowLayout& layout, const uint16_t* symbols,
                                        const uint64_t* all_states, size_t count, uint64_t* needs) {
    RIF_DCHECK(layout.stride <= 8);
    const Table table(layout);
    for (size_t at = 0; at < count; at += kWidth) {
      const uint64_t* states = all_states + at;
      Vector first_row, first, last_row, last, sample_row, steps, left, next;
      Set::LoadPairs(states, offsetof(SearchState, first_row), first_row, first);
      Set::LoadPairs(states, offsetof(SearchState, last_row), last_row, last);
      Set::LoadPairs(states, offsetof(SearchState, sample_row), sample_row, steps);
      Set::LoadPairs(states, offsetof(SearchState, left), left, next);
      const Skipper skipper = {
          table, Gather(states, [symbols](uint64_t state) {
            const uint8_t* byte = nullptr;
            __builtin_memcpy(&byte,
                             reinterpret_cast<const void*>(state + offsetof(SearchState, next)),
                             sizeof byte);
            return uint64_t{symbols[*byte]};
          })};

      Vector missing;
      Vector scans;
      const auto top = skipper.Down(first_row, first, missing);
      const auto bottom = skipper.Up(last_row, last, scans);
      const Vector fails =
          Negative(table.symbol_mask - skipper.wanted) | (~scans & Negative(last_row - top.row));
      const Vector moves = ~(scans | fails | missing | Negative(bottom.row - top.row));

      const auto store = [&](size_t field, const auto& end, Vector row, Vector position) {
        Set::StorePairs(states, field,
                        Select(moves, table.Address(table.DestinationNumber(end.high)), row),
                        Select(moves, end.position + (end.high >> table.excess), position));
      };
      store(offsetof(SearchState, first_row), top, first_row, first);
      store(offsetof(SearchState, last_row), bottom, last_row, last);
      Set::StorePairs(states, offsetof(SearchState, sample_row),
                      Select(moves & top.jumped, top.row, sample_row),
                      Select(moves & top.jumped, left, steps));
      Set::StorePairs(states, offsetof(SearchState, left), left + moves, next + moves);

      const Vector plain = ~(top.jumped | bottom.jumped) | Equal(top.row, bottom.row);
      const Vector if_moved = Select(IsZero(left + moves), Same(kNeedsCount),
                                     Select(plain, Same(kNeedsLane), Same(kNeedsSkip)));
      const Vector if_not =
          Select(fails, Same(kNeedsNothing), Select(scans, Same(kNeedsSkip), Same(kNeedsSeek)));
      Store(needs + at, Select(moves, if_moved, if_not));
    }
  }
};

}  // namespace rif

#endif  // RIF_CORE_LANES_SEARCH_STEPS_H_
