#include <immintrin.h>

#include "core/lanes/steps.h"

namespace rif {
namespace {

struct Avx512Words {
  static constexpr size_t kWidth = 8;
  using Vector = uint64_t __attribute__((vector_size(64)));
  using Signed = int64_t __attribute__((vector_size(64)));

  // GCC takes its own comparisons apart bit by bit once they are combined, so hide them.
  static Vector Negative(Vector words) {
    auto mask = reinterpret_cast<Vector>(reinterpret_cast<Signed>(words) >> 63);
    asm("" : "+v"(mask));
    return mask;
  }
  static Vector Equal(Vector left, Vector right) { return Negative((left ^ right) - 1); }
  static Vector Select(Vector mask, Vector if_set, Vector if_clear) {
    return From(_mm512_ternarylogic_epi64(Raw(mask), Raw(if_set), Raw(if_clear), 0xca));
  }
  static Vector Min(Vector left, Vector right) { return left < right ? left : right; }
  // A count for each word makes a quicker shift than one for all, which GCC would go back to.
  using Shift = Vector;
  static Shift ShiftBy(uint64_t bits) {
    Shift shift = Vector{} + bits;
    asm("" : "+v"(shift));
    return shift;
  }
  static uint64_t Bits(Vector mask) { return _mm512_movepi64_mask(Raw(mask)); }

  static void LoadPairs(const uint64_t* addresses, uint64_t offset, Vector& first, Vector& second) {
    const auto pair = [&](size_t lane) {
      return _mm_loadu_si128(reinterpret_cast<const __m128i*>(addresses[lane] + offset));
    };
    const auto half = [&](size_t lane) { return _mm256_setr_m128i(pair(lane), pair(lane + 2)); };
    const auto every_other = [&](size_t lane) {
      return From(__builtin_shufflevector(half(lane), half(lane + 4), 0, 1, 2, 3, 4, 5, 6, 7));
    };
    const Vector even = every_other(0);
    const Vector odd = every_other(1);
    first = __builtin_shufflevector(even, odd, 0, 8, 2, 10, 4, 12, 6, 14);
    second = __builtin_shufflevector(even, odd, 1, 9, 3, 11, 5, 13, 7, 15);
  }
  static void StorePairs(const uint64_t* addresses, uint64_t offset, Vector first, Vector second) {
    const auto every_other = [&](size_t lane, Vector pairs) {
      const auto store = [&](size_t other, auto pair) {
        __builtin_memcpy(reinterpret_cast<void*>(addresses[lane + other] + offset), &pair, 16);
      };
      store(0, __builtin_shufflevector(pairs, pairs, 0, 1));
      store(2, __builtin_shufflevector(pairs, pairs, 2, 3));
      store(4, __builtin_shufflevector(pairs, pairs, 4, 5));
      store(6, __builtin_shufflevector(pairs, pairs, 6, 7));
    };
    every_other(0, __builtin_shufflevector(first, second, 0, 8, 2, 10, 4, 12, 6, 14));
    every_other(1, __builtin_shufflevector(first, second, 1, 9, 3, 11, 5, 13, 7, 15));
  }

 private:
  static __m512i Raw(Vector words) { return reinterpret_cast<__m512i>(words); }
  static Vector From(__m512i words) { return reinterpret_cast<Vector>(words); }
};

}  // namespace

const LaneSteps kAvx512Steps = StepsFor<Avx512Words>::All();

}  // namespace rif
