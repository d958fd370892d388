// Compiles a walk once for each instruction set, for its parts that are no step of the lanes.
#ifndef RIF_CORE_SCHEDULE_DISPATCH_H_
#define RIF_CORE_SCHEDULE_DISPATCH_H_

#include <cstdint>

#include "absl/status/status.h"
#include "core/lanes/instruction_set.h"
#include "core/move/move_table.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace rif {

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

#endif  // RIF_CORE_SCHEDULE_DISPATCH_H_
