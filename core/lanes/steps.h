// The steps of lanes.h, for vectors of any width. A file includes this once for each instruction
// set, so it must use no inline function that other files could share.
#ifndef RIF_CORE_LANES_STEPS_H_
#define RIF_CORE_LANES_STEPS_H_

#include "core/base/prefetch.h"
#include "core/lanes/lanes.h"

namespace rif {

// `Set` has Vector and Signed, each of kWidth 64-bit words, and SignBits(Vector).
template <typename Set>
class StepsFor {
 public:
  static constexpr LaneSteps All() { return {Search, Locate, Extract, Hop, Resolve}; }

 private:
  using Vector = typename Set::Vector;
  using Signed = typename Set::Signed;
  static constexpr size_t kWidth = Set::kWidth;

  template <typename To, typename From>
  static To As(From from) {
    return __builtin_bit_cast(To, from);
  }
  static Vector Load(const uint64_t* words) {
    Vector vector;
    __builtin_memcpy(&vector, words, sizeof vector);
    return vector;
  }
  static void Store(uint64_t* words, Vector vector) {
    __builtin_memcpy(words, &vector, sizeof vector);
  }
  static Vector Same(uint64_t value) { return Vector{} + value; }
  // A condition has all bits set where it holds.
  static Signed Holds(auto comparison) {
    if constexpr (kWidth == 1) {
      Signed mask = -Signed{comparison};
      asm("" : "+r"(mask));  // Otherwise compilers turn its uses back into branches.
      return mask;
    } else {
      return comparison;
    }
  }
  static Signed Negative(Vector vector) { return Holds(As<Signed>(vector) < 0); }
  static Vector Select(Signed condition, Vector if_true, Vector if_false) {
    if constexpr (kWidth == 1) return if_false ^ ((if_true ^ if_false) & As<Vector>(condition));
    return condition ? if_true : if_false;
  }
  // For values below 2^63, which AVX2 compares more cheaply.
  static Vector Min(Vector left, Vector right) {
    return As<Signed>(left) < As<Signed>(right) ? left : right;
  }

  // Separate loads are twice as fast as the gather instruction.
  template <typename Read>
  static Vector Gather(const uint64_t* keys, Read read) {
    if constexpr (kWidth == 8) {
      return Vector{read(keys[0]), read(keys[1]), read(keys[2]), read(keys[3]),
                    read(keys[4]), read(keys[5]), read(keys[6]), read(keys[7])};
    } else if constexpr (kWidth == 4) {
      return Vector{read(keys[0]), read(keys[1]), read(keys[2]), read(keys[3])};
    } else {
      return Vector{read(keys[0])};
    }
  }
  static Vector WordsAt(const uint64_t* addresses, uint64_t offset) {
    return Gather(addresses, [offset](uint64_t address) {
      uint64_t word;
      __builtin_memcpy(&word, reinterpret_cast<const void*>(address + offset), sizeof word);
      return word;
    });
  }

  // The rows of kWidth cursors.
  struct Rows {
    Rows(const RowLayout& table, const uint64_t* addresses)
        : table(table),
          address(Load(addresses)),
          high(WordsAt(addresses, table.stride - 8)),
          low(table.stride > 8 ? WordsAt(addresses, 0) : high >> (64 - 8 * table.stride)) {}

    Signed Beyond(Vector position) const { return Negative(high - (position << table.last_shift)); }
    // The last row takes any position, so that a scan ends even in a damaged table.
    Signed Scans(Vector position) const {
      return Beyond(position) &
             Holds(address != table.first_row + table.last_number * table.stride);
    }
    Vector Symbol() const { return (low >> table.shift_bits) & table.symbol_mask; }
    Vector Next() const { return address + table.stride; }
    Vector DestinationNumber() const {
      return Min((high >> table.destination_shift) & table.destination_mask,
                 Same(table.last_number));
    }
    Vector Destination() const { return DestinationNumber() * table.stride + table.first_row; }

    const RowLayout& table;
    const Vector address;
    const Vector high;
    const Vector low;
  };

  // Calls step(lane) for the first lane of each vector; it returns those that are stuck. A vector's
  // rows are prefetched one vector later, when they can be read back from memory without a stall.
  template <typename Step>
  static uint64_t Sweep(const RowLayout& table, const LaneColumn& rows, size_t begin, size_t end,
                        Step step) {
    constexpr uint64_t kCachedBytes = 1 << 21;
    const bool cached = table.last_number * table.stride < kCachedBytes;
    const auto prefetch = [&](size_t lane) {
      if (cached) return;
#pragma GCC unroll 8
      for (size_t i = 0; i < kWidth; ++i) {
        const auto* row = reinterpret_cast<const char*>(rows.at[lane + i]);
        PrefetchLine(row + table.stride - 8);
        PrefetchLine(row + 2 * table.stride - 1);
      }
    };
    uint64_t stuck = 0;
    size_t lane = begin;
    for (; lane < end; lane += kWidth) {
      stuck |= Set::SignBits(As<Vector>(step(lane))) << (lane - begin);
      if (lane > begin) prefetch(lane - kWidth);
    }
    prefetch(lane - kWidth);
    return stuck & (~uint64_t{0} >> (64 - (end - begin)));
  }

  // Bytes that lanes write, gathered so that they can be stored in one tight loop.
  struct ByteWrites {
    void Add(size_t lane, Signed wanted, Vector place, Vector symbol) {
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

  static uint64_t Search(const RowLayout& layout, const uint16_t* symbols, SearchLanes& lanes,
                         size_t begin, size_t end) {
    const RowLayout table = layout;
    return Sweep(table, lanes.first_row, begin, end, [&](size_t lane) {
      const Rows rows(table, &lanes.first_row.at[lane]);
      const Vector wanted = Gather(&lanes.next.at[lane], [symbols](uint64_t address) {
        return uint64_t{symbols[*reinterpret_cast<const uint8_t*>(address)]};
      });
      const Vector first = Load(&lanes.first_position.at[lane]);
      const Vector last = Load(&lanes.last_position.at[lane]);
      const Vector last_row = Load(&lanes.last_row.at[lane]);
      const Vector left = Load(&lanes.left.at[lane]);
      const Vector next = Load(&lanes.next.at[lane]);

      const Signed narrow = Holds(rows.address == last_row) & Holds(left != 0);
      const Signed scans = narrow & rows.Scans(first);
      const Signed moves = narrow & ~scans & ~rows.Beyond(last) & Holds(rows.Symbol() == wanted);
      const Vector row = Select(scans, rows.Next(), rows.Destination());
      const Signed advances = scans | moves;
      Store(&lanes.first_row.at[lane], Select(advances, row, rows.address));
      Store(&lanes.last_row.at[lane], Select(advances, row, last_row));
      Store(&lanes.first_position.at[lane], Select(moves, first + rows.low, first));
      Store(&lanes.last_position.at[lane], Select(moves, last + rows.low, last));
      Store(&lanes.left.at[lane], Select(moves, left - 1, left));
      Store(&lanes.next.at[lane], Select(moves & Holds(left != 1), next - 1, next));
      return ~advances;
    });
  }

  static uint64_t Locate(const RowLayout& layout, LocateLanes& lanes, size_t begin, size_t end) {
    const RowLayout table = layout;
    const uint64_t position_mask = (uint64_t{1} << table.shift_bits) - 1;
    return Sweep(table, lanes.row, begin, end, [&](size_t lane) {
      const Rows rows(table, &lanes.row.at[lane]);
      const Vector position = Load(&lanes.position.at[lane]);
      const Vector output = Load(&lanes.output.at[lane]);
      const Signed ended = Holds(output == Load(&lanes.last_output.at[lane]));
#pragma GCC unroll 8
      for (size_t i = lane; i < lane + kWidth; ++i) {
        *reinterpret_cast<uint64_t*>(lanes.output.at[i]) = lanes.position.at[i];
      }
      const Signed scans = rows.Scans(position);
      const Signed stays = scans | ended;
      Store(&lanes.row.at[lane], Select(scans, rows.Next(), rows.Destination()));
      Store(&lanes.position.at[lane],
            Select(stays, position, (position + rows.low) & position_mask));
      Store(&lanes.output.at[lane], Select(stays, output, output + sizeof(uint64_t)));
      return ended;
    });
  }

  static uint64_t Extract(const RowLayout& layout, const char* bytes, ExtractLanes& lanes,
                          size_t begin, size_t end) {
    const RowLayout table = layout;
    ByteWrites writes;
    const uint64_t ended = Sweep(table, lanes.row, begin, end, [&](size_t lane) {
      const Rows rows(table, &lanes.row.at[lane]);
      const Vector position = Load(&lanes.position.at[lane]);
      const Vector left = Load(&lanes.left.at[lane]);
      const Signed scans = rows.Scans(position);
      const Signed stays = scans | Holds(left == 0);
      // Unwanted symbols land on the last wanted place, which is written after them.
      const Vector place =
          Load(&lanes.output.at[lane]) + Min(left - 1, Load(&lanes.last_kept.at[lane]));
      writes.Add(lane, ~stays, place, rows.Symbol());
      Store(&lanes.row.at[lane], Select(scans, rows.Next(), rows.Destination()));
      Store(&lanes.position.at[lane], Select(stays, position, position + rows.low));
      const Vector now_left = Select(stays, left, left - 1);
      Store(&lanes.left.at[lane], now_left);
      return Holds(now_left == 0);
    });
    writes.Apply(bytes, begin, end);
    return ended;
  }

  static uint64_t Hop(const RowLayout& layout, const char* bytes, HopLanes& lanes, size_t begin,
                      size_t end) {
    const RowLayout table = layout;
    ByteWrites writes;
    const uint64_t stuck = Sweep(table, lanes.row, begin, end, [&](size_t lane) {
      const Rows rows(table, &lanes.row.at[lane]);
      const Vector number = Load(&lanes.row_number.at[lane]);
      const Vector first = Load(&lanes.first_position.at[lane]);
      const Vector last = Load(&lanes.last_position.at[lane]);
      const Vector output = Load(&lanes.output.at[lane]);
      const Signed scans = rows.Scans(first);
      const Signed moves = ~scans & ~rows.Beyond(last) &
                           Holds(number % HopLanes::kRowsPerStation != 0) &
                           Holds(output != Load(&lanes.output_limit.at[lane]));
      writes.Add(lane, moves, output - 1, rows.Symbol());
      const Vector next =
          Select(moves, rows.DestinationNumber(), Select(scans, number + 1, number));
      Store(&lanes.row_number.at[lane], next);
      Store(&lanes.row.at[lane], next * table.stride + table.first_row);
      Store(&lanes.first_position.at[lane], Select(moves, first + rows.low, first));
      Store(&lanes.last_position.at[lane], Select(moves, last + rows.low, last));
      Store(&lanes.output.at[lane], Select(moves, output - 1, output));
      return ~(scans | moves);
    });
    writes.Apply(bytes, begin, end);
    return stuck;
  }

  static bool Resolve(const DocumentLayout& layout, uint64_t* positions, uint64_t* documents) {
    const DocumentLayout table = layout;
    const auto positions_at = [&](size_t lane) {
      return Min(Load(positions + lane) << 1 >> 1, Same(table.last_position));
    };
    LaneColumn keys;
    for (size_t lane = 0; lane < kBlockLanes; lane += kWidth)
      Store(&keys.at[lane], positions_at(lane) >> table.shift);
    Signed any_crowded = {};
    for (size_t lane = 0; lane < kBlockLanes; lane += kWidth) {
      const Vector entry =
          Gather(&keys.at[lane], [&](uint64_t bucket) { return table.directory[bucket]; });
      const Vector within = positions_at(lane) & ((uint64_t{1} << table.shift) - 1);
      const Vector in_first = (within - (entry & DocumentLayout::kDistanceMask)) >> 63;
      const Vector slot = Min((entry >> 32) + 1 - in_first, Same(table.last_slot));
      const Signed crowded = Holds((entry & DocumentLayout::kCrowded) != 0);
      Store(&keys.at[lane], slot);
      Store(documents + lane, Select(crowded, Same(kUnresolved), table.last_slot - slot));
      any_crowded |= crowded;
    }
    for (size_t lane = 0; lane < kBlockLanes; lane += kWidth) {
      const Vector start =
          Gather(&keys.at[lane], [&](uint64_t slot) { return table.starts[slot]; });
      const Vector position = positions_at(lane);
      Store(positions + lane,
            Select(Holds(Load(documents + lane) == kUnresolved), position, position - start - 1));
    }
    return Set::SignBits(As<Vector>(any_crowded)) != 0;
  }
};

}  // namespace rif

#endif  // RIF_CORE_LANES_STEPS_H_
