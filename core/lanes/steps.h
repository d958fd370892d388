// The steps of lanes.h, for vectors of any width. A file includes this once for each instruction
// set, so it must use no inline function that other files could share.
//
// Above each step is what it does to one lane, in the words of MoveTable. There `Settle(cursor) or
// continue` means: if the cursor lies beyond the rows that the step reads, pass those and leave the
// rest of the lane as it is.
#ifndef RIF_CORE_LANES_STEPS_H_
#define RIF_CORE_LANES_STEPS_H_

#include "core/lanes/lanes.h"
#include "core/lanes/search_steps.h"
#include "core/lanes/vectors.h"

namespace rif {

template <typename Set>
class StepsFor : Vectors<Set> {
 public:
  static constexpr LaneSteps All() {
    using Search = SearchSteps<Set>;
    return {Search::Narrow, Search::Wide, Search::Skipping, Locate, Extract, Hop,
            Bundle,         SeekSample,   Resolve};
  }

 private:
  using Base = Vectors<Set>;
  using Base::Equal, Base::IsZero, Base::kWidth, Base::Load, Base::Min, Base::Negative, Base::Same,
      Base::Select, Base::Store;
  using Vector = typename Set::Vector;
  using Table = typename Base::Table;
  template <size_t kPairs>
  using Rows = typename Base::template Rows<kPairs>;

  // Bytes that lanes write, gathered so that they can be stored in one tight loop.
  struct ByteWrites {
    void Add(size_t lane, Vector wanted, Vector place, Vector symbol) {
      Store(&places.at[lane], Select(wanted, place, Same(reinterpret_cast<uint64_t>(&nowhere))));
      Store(&symbols.at[lane], symbol % 512);
    }
    void Apply(const char* bytes, size_t begin, size_t end) const {
#pragma GCC unroll 8
      for (size_t lane = begin; lane < end; ++lane)
        *reinterpret_cast<char*>(places.at[lane]) = bytes[symbols.at[lane]];
    }

    LaneColumn places;
    LaneColumn symbols;
    char nowhere;
  };

  //   *output = position
  //   if (output == last_output) stuck
  //   Settle(cursor) or continue
  //   if (the row is a hole, whose shift is 0) stuck
  //   cursor = Move(cursor), ++output
  [[gnu::flatten]] static uint64_t Locate(const RowLayout& layout, LocateLanes& lanes, size_t begin,
                                          size_t end) {
    const Table table(layout);
    const uint64_t position_mask = (uint64_t{1} << table.shift_bits) - 1;
    const auto step = [&](size_t lane) {
      const Vector position = Load(&lanes.position.at[lane]);
      const Rows<1> rows(table, &lanes.row.at[lane], position);
      const Vector output = Load(&lanes.output.at[lane]);
      const Vector shift = rows.low & position_mask;
      const Vector ended =
          Equal(output, Load(&lanes.last_output.at[lane])) | (~rows.scans & IsZero(shift));
#pragma GCC unroll 8
      for (size_t i = lane; i < lane + kWidth; ++i) {
        *reinterpret_cast<uint64_t*>(lanes.output.at[i]) = lanes.position.at[i];
      }
      const Vector stays = rows.scans | ended;
      Store(&lanes.row.at[lane], rows.After(Same(kAll), ~rows.scans));
      Store(&lanes.position.at[lane], Select(stays, position, (position + shift) & position_mask));
      Store(&lanes.output.at[lane], output + (~stays & sizeof(uint64_t)));
      return ended;
    };
    // With nothing to wait for, the lanes may as well go on until one ends.
    uint64_t ended = 0;
    for (int rounds = table.cached() ? 8 : 1; rounds > 0 && ended == 0; --rounds) {
      ended = Base::template Sweep<1>(table, {&lanes.row}, begin, end, step);
    }
    return ended;
  }

  //   if (left == 0) stuck
  //   Settle(cursor) or continue
  //   output[min(--left, last_kept)] = bytes[Symbol(row)]
  //   cursor = Move(cursor)
  //   if (left == 0) stuck
  [[gnu::flatten]] static uint64_t Extract(const RowLayout& layout, const char* bytes,
                                           ExtractLanes& lanes, size_t begin, size_t end) {
    const Table table(layout);
    ByteWrites writes;
    const uint64_t ended =
        Base::template Sweep<1>(table, {&lanes.row}, begin, end, [&](size_t lane) {
          const Vector position = Load(&lanes.position.at[lane]);
          const Rows<1> rows(table, &lanes.row.at[lane], position);
          const Vector left = Load(&lanes.left.at[lane]);
          const Vector scans = rows.scans;
          const Vector moves = ~(scans | IsZero(left));
          // Unwanted symbols land on the last wanted place, which is written after them.
          const Vector place =
              Load(&lanes.output.at[lane]) + Min(left + moves, Load(&lanes.last_kept.at[lane]));
          writes.Add(lane, moves, place, rows.Symbol());
          Store(&lanes.row.at[lane], rows.After(scans, moves));
          Store(&lanes.position.at[lane], position + (moves & rows.low));
          Store(&lanes.left.at[lane], left + moves);
          return IsZero(left + moves);
        });
    writes.Apply(bytes, begin, end);
    return ended;
  }

  //   Settle(first) or continue
  //   if (Beyond(row, last) || the row is a station || output == output_limit) stuck
  //   *--output = bytes[Symbol(row)]
  //   move first and last by the row's shift
  [[gnu::flatten]] static uint64_t Hop(const RowLayout& layout, const char* bytes, HopLanes& lanes,
                                       size_t begin, size_t end) {
    const Table table(layout);
    ByteWrites writes;
    const uint64_t stuck =
        Base::template Sweep<1>(table, {&lanes.row}, begin, end, [&](size_t lane) {
          const Vector first = Load(&lanes.first_position.at[lane]);
          const Vector last = Load(&lanes.last_position.at[lane]);
          const Rows<1> rows(table, &lanes.row.at[lane], first);
          const Vector own_number = Load(&lanes.row_number.at[lane]);
          const Vector number =
              own_number - (rows.passes & ~Equal(own_number, Same(table.last_number)));
          const Vector output = Load(&lanes.output.at[lane]);
          const Vector scans = rows.scans;
          const Vector moves =
              ~(scans | rows.Beyond(last) | IsZero(number % HopLanes::kRowsPerStation) |
                Equal(output, Load(&lanes.output_limit.at[lane])));
          writes.Add(lane, moves, output - 1, rows.Symbol());
          const Vector next = Select(moves, rows.DestinationNumber(), number - scans);
          Store(&lanes.row_number.at[lane], next);
          Store(&lanes.row.at[lane], table.Address(next));
          Store(&lanes.first_position.at[lane], first + (moves & rows.low));
          Store(&lanes.last_position.at[lane], last + (moves & rows.low));
          Store(&lanes.output.at[lane], output + moves);
          return ~(scans | moves);
        });
    writes.Apply(bytes, begin, end);
    return stuck;
  }

  //   Settle(cursor) or continue
  //   rest = those of the `size` suffixes that lie beyond the row
  //   size -= rest.size, --left
  //   letters = letters << symbol_bits | Symbol(row)
  //   cursor = Move(cursor)
  //   if (rest.size > 0 || left == 0) stuck
  [[gnu::flatten]] static uint64_t Bundle(const RowLayout& layout, BundleLanes& lanes, size_t begin,
                                          size_t end) {
    const Table table(layout);
    const auto by_a_symbol = Set::ShiftBy(64 - __builtin_clzll(table.symbol_mask | 1));
    return Base::template Sweep<1>(table, {&lanes.row}, begin, end, [&](size_t lane) {
      const Vector position = Load(&lanes.position.at[lane]);
      const Rows<1> rows(table, &lanes.row.at[lane], position);
      const Vector moves = ~rows.scans;
      const Vector size = Load(&lanes.size.at[lane]);
      const Vector together = ((rows.high - (position << table.to_last)) >> table.to_last) + 1;
      const Vector rest = moves & (size - Min(together, size));
      const Vector letters = Load(&lanes.letters.at[lane]);
      const Vector left = Load(&lanes.left.at[lane]) + moves;
      Store(&lanes.rest_row.at[lane],
            Min(rows.address + table.stride + (rows.passes & table.stride),
                Same(table.last_address)));
      Store(&lanes.rest_position.at[lane], position + together);
      Store(&lanes.rest_size.at[lane], rest);
      Store(&lanes.row.at[lane], rows.After(rows.scans, moves));
      Store(&lanes.position.at[lane], position + (moves & rows.low));
      Store(&lanes.size.at[lane], size - rest);
      Store(&lanes.letters.at[lane],
            Select(moves, letters << by_a_symbol | rows.Symbol(), letters));
      Store(&lanes.left.at[lane], left);
      return ~IsZero(rest) | IsZero(left);
    });
  }

  //   Settle(cursor) or continue
  //   edge = marks.at_first ? First(row) : Last(row)
  //   if ((the row is marked && cursor == edge) || steps == marks.distance) stuck
  //   cursor = Move(cursor), ++steps
  [[gnu::flatten]] static uint64_t SeekSample(const RowLayout& layout, const MarkLayout& marks,
                                              SampleLanes& lanes, size_t begin, size_t end) {
    const Table table(layout);
    const auto word_of = [&marks](uint64_t row) {
      return reinterpret_cast<const uint64_t*>(marks.words) + row / 64 +
             row / MarkLayout::kRowsPerLine + 1;
    };
    const uint64_t ended =
        Base::template Sweep<1>(table, {&lanes.row}, begin, end, [&](size_t lane) {
          const Vector position = Load(&lanes.position.at[lane]);
          const Rows<1> rows(table, &lanes.row.at[lane], position);
          const Vector own_number = Load(&lanes.row_number.at[lane]);
          const Vector number =
              own_number - (rows.passes & ~Equal(own_number, Same(table.last_number)));
          Vector edge = rows.high - (position << table.to_last);
          if (marks.at_first) {
            Vector before_first;
            Vector before_second;
            Vector unused;
            Set::LoadPairs(&lanes.row.at[lane], 0 - uint64_t{8}, before_first, unused);
            Set::LoadPairs(&lanes.row.at[lane], table.stride - 8, before_second, unused);
            edge = Select(rows.passes, before_second, before_first) -
                   ((position - 1) << table.to_last);
          }
          uint64_t numbers[kWidth];
          Store(numbers, number);
          const Vector marked = Base::Gather(
              numbers, [&](uint64_t row) { return 0 - (*word_of(row) >> row % 64 & 1); });
          const Vector steps = Load(&lanes.steps.at[lane]);
          const Vector stops = ~rows.scans & ((marked & IsZero(edge >> table.to_last)) |
                                              Equal(steps, Same(marks.distance)));
          const Vector moves = ~(rows.scans | stops);
          const Vector next = Select(moves, rows.DestinationNumber(), number - rows.scans);
          Store(&lanes.row_number.at[lane], next);
          Store(&lanes.row.at[lane], table.Address(next));
          Store(&lanes.position.at[lane], position + (moves & rows.low));
          Store(&lanes.steps.at[lane], steps - moves);
          return stops;
        });
    for (size_t lane = begin; lane < end; ++lane) PrefetchLine(word_of(lanes.row_number.at[lane]));
    return ended;
  }

  // For each position, in three passes so that the reads of each pass overlap:
  //
  //   entry = directory[position >> shift]
  //   slot = entry.slot + (the position is at least entry.distance into its bucket)
  //   if (position >= starts[slot + 1]) unresolved
  //   position -= starts[slot] + 1, document = last_slot - slot
  [[gnu::flatten]] static void Resolve(const DocumentLayout& layout, size_t blocks,
                                       uint64_t* positions, uint64_t* documents,
                                       uint64_t* unresolved) {
    const DocumentLayout table = layout;
    const size_t count = blocks * kBlockLanes;
    const auto to_bucket = Set::ShiftBy(table.shift);
    // `documents` first holds the addresses to read.
    for (size_t at = 0; at < count; at += kWidth) {
      const Vector bucket =
          Min(Load(positions + at) >> to_bucket, Same(table.last_position >> table.shift));
      Store(documents + at, table.directory + bucket * 8);
    }
    for (size_t at = 0; at < count; at += kWidth) {
      Vector entry;
      Vector unused;
      Set::LoadPairs(documents + at, 0, entry, unused);
      const Vector within = Load(positions + at) & ((uint64_t{1} << table.shift) - 1);
      // The sum carries into the slot if the position reaches the next document.
      const Vector slot =
          ((entry | 0xffffffff) - (entry & DocumentLayout::kDistanceMask) + within + 1) >> 32;
      Store(documents + at, table.starts + Min(slot, Same(table.last_slot)) * 8);
    }
    for (size_t block = 0; block < count; block += kBlockLanes) {
      uint64_t inside_bits = 0;
#pragma GCC unroll 8
      for (size_t lane = 0; lane < kBlockLanes; lane += kWidth) {
        const size_t at = block + lane;
        Vector start;
        Vector end;
        Set::LoadPairs(documents + at, 0, start, end);
        const Vector position = Load(positions + at);
        const Vector inside = Negative(position - end);
        Store(positions + at, position - (inside & (start + 1)));
        Store(documents + at, (table.starts + table.last_slot * 8 - Load(documents + at)) / 8);
        inside_bits |= Set::Bits(inside) << lane;
      }
      *unresolved++ = ~inside_bits;
    }
  }
};

}  // namespace rif

#endif  // RIF_CORE_LANES_STEPS_H_
