// What the query kernels share: the scheduler that overlaps their cache misses, and the choice of
// processor instructions.
#ifndef RIF_CORE_SCHEDULE_INTERLEAVE_H_
#define RIF_CORE_SCHEDULE_INTERLEAVE_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/lanes/instruction_set.h"
#include "core/move/move_table.h"
#include "core/query.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace rif {

inline absl::Status Checkpoint(const Execution& execution) {
  return execution.checkpoint ? execution.checkpoint() : absl::OkStatus();
}

// For a query that finds that the tables contradict each other.
inline absl::Status DamagedIndex() {
  return absl::DataLossError("the index is damaged; `rif verify` tells where");
}

// Sorts, with a checkpoint now and then. After an error the order is unspecified.
template <typename Iterator, typename Less = std::less<>>
absl::Status SortWithCheckpoints(Iterator begin, Iterator end, const Execution& execution,
                                 Less less = {}) {
  constexpr uint64_t kComparisonsPerCheckpoint = 1 << 17;
  uint64_t comparisons = 0;
  // Nothing but an exception can stop std::sort.
  try {
    std::sort(begin, end, [&](const auto& left, const auto& right) {
      if (++comparisons % kComparisonsPerCheckpoint == 0) {
        if (absl::Status status = Checkpoint(execution); !status.ok()) throw std::move(status);
      }
      return less(left, right);
    });
  } catch (const absl::Status& status) {
    return status;
  }
  return absl::OkStatus();
}

inline constexpr uint64_t kRoundsPerCheckpoint = 512;

// One round: calls sweep(begin, end) for each block of `count` lanes, and stuck(lane) for each bit
// that it returns. It goes from the top, so that a lane which is moved into a gap has had its turn.
template <typename Sweep, typename Stuck>
void ForEachStuckLane(size_t count, Sweep sweep, Stuck stuck) {
  for (size_t end = count, begin = 0; end > 0; end = begin) {
    begin = (end - 1) / kBlockLanes * kBlockLanes;
    for (uint64_t waiting = sweep(begin, end); waiting != 0;) {
      const size_t bit = 63 - __builtin_clzll(waiting);
      waiting ^= uint64_t{1} << bit;
      stuck(begin + bit);
    }
  }
}

// Runs independent walks in turns, so that each one's prefetch has time to arrive. A walker keeps
// the state of each in a numbered lane, and has:
//   bool Start(lane)        begins the next walk; false when none is left
//   uint64_t Sweep(begin, end)  may advance those lanes; a bit for each that needs a Step
//   bool Step(lane)         advances it and prefetches for the next step; false when it has ended
//   void Copy(from, to)     gives a lane the state of another
// The walks make at most `moves` moves in all; only a damaged table needs far more rounds.
template <typename Walker>
absl::Status Interleave(Walker& walker, uint64_t moves, const Execution& execution) {
  size_t count = 0;
  while (count < kLanes && walker.Start(count)) ++count;
  for (size_t spare = count; spare % 8 != 0; ++spare) walker.Copy(0, spare);
  for (uint64_t round = 1; count > 0; ++round) {
    ForEachStuckLane(
        count, [&](size_t begin, size_t end) { return walker.Sweep(begin, end); },
        [&](size_t lane) {
          if (!walker.Step(lane) && !walker.Start(lane)) walker.Copy(--count, lane);
        });
    if (round % kRoundsPerCheckpoint == 0) {
      if (round / (MoveShape::kLongestScan + 1) > moves) return DamagedIndex();
      if (absl::Status status = Checkpoint(execution); !status.ok()) return status;
    }
  }
  return absl::OkStatus();
}

// Copies one lane of a struct of LaneColumns.
template <typename Lanes>
void CopyLane(Lanes& lanes, size_t from, size_t to) {
  auto* columns = reinterpret_cast<LaneColumn*>(&lanes);
  for (size_t i = 0; i < sizeof lanes / sizeof(LaneColumn); ++i)
    columns[i].at[to] = columns[i].at[from];
}

template <typename T>
uint64_t AddressOf(const T* pointer) {
  return reinterpret_cast<uint64_t>(pointer);
}

// Runs task(begin, end) over slices of [0, count), on the pool if there is more than one slice's
// worth of work. `least` items are worth waking a thread for; a slice has at most `most`.
absl::Status ForEachSlice(size_t count, size_t least, size_t most, const Execution& execution,
                          absl::FunctionRef<absl::Status(size_t, size_t)> task);

struct PortableInstructions {
  // Bit i is set if the i-th of the 8 rows from `row` has `symbol`.
  static unsigned MatchEight(const MoveTable& table, MoveTable::Row row, uint64_t symbol) {
    unsigned matches = 0;
#pragma GCC unroll 8
    for (unsigned i = 0; i < 8; ++i) {
      matches |= static_cast<unsigned>(table.Symbol(row + i * table.stride()) == symbol) << i;
    }
    return matches;
  }
};

#ifdef __x86_64__
#define RIF_TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2")))

struct Avx2Instructions {
  RIF_TARGET_AVX2 static unsigned MatchEight(const MoveTable& table, MoveTable::Row row,
                                             uint64_t symbol) {
    const MoveShape& shape = table.shape();
    const auto* first = row + shape.shift_bits / 8;
    const auto word = [&](uint64_t i) {
      return static_cast<int>(LoadWord(first + i * shape.row_bytes));
    };
    // Eight loads beat the gather instruction on most processors.
    const __m256i words =
        _mm256_setr_epi32(word(0), word(1), word(2), word(3), word(4), word(5), word(6), word(7));
    const unsigned shift = shape.shift_bits % 8;
    const __m256i mask = _mm256_set1_epi32(static_cast<int>(LowMask(shape.symbol_bits) << shift));
    const __m256i equal = _mm256_cmpeq_epi32(_mm256_and_si256(words, mask),
                                             _mm256_set1_epi32(static_cast<int>(symbol << shift)));
    return _mm256_movemask_ps(_mm256_castsi256_ps(equal));
  }
};

template <typename Kernel>
RIF_TARGET_AVX2 __attribute__((flatten)) absl::Status RunWithAvx2(Kernel& kernel) {
  return kernel(Avx2Instructions{});
}
#endif

// Calls kernel(instructions), compiled whole for the best instruction set at hand.
template <typename Kernel>
absl::Status Dispatch(Kernel kernel) {
#ifdef __x86_64__
  if (InstructionSetInUse() != InstructionSet::kPortable) return RunWithAvx2(kernel);
#endif
  return kernel(PortableInstructions{});
}

}  // namespace rif

#endif  // RIF_CORE_SCHEDULE_INTERLEAVE_H_
