#include <immintrin.h>

#include "core/lanes/steps.h"

namespace rif {
namespace {

struct Avx2Words {
  static constexpr size_t kWidth = 4;
  using Vector = uint64_t __attribute__((vector_size(32)));
  using Signed = int64_t __attribute__((vector_size(32)));

  static Vector Negative(Vector words) { return reinterpret_cast<Signed>(words) < 0; }
  static Vector Equal(Vector left, Vector right) { return left == right; }
  static Vector Select(Vector mask, Vector if_set, Vector if_clear) {
    return reinterpret_cast<Vector>(_mm256_blendv_pd(Raw(if_clear), Raw(if_set), Raw(mask)));
  }
  static Vector Min(Vector left, Vector right) { return Select(left - right, left, right); }
  // A count for each word makes a quicker shift than one for all, which GCC would go back to.
  using Shift = Vector;
  static Shift ShiftBy(uint64_t bits) {
    Shift shift = Vector{} + bits;
    asm("" : "+x"(shift));
    return shift;
  }
  static uint64_t Bits(Vector mask) { return _mm256_movemask_pd(Raw(mask)); }

  static void LoadPairs(const uint64_t* addresses, uint64_t offset, Vector& first, Vector& second) {
    const auto pair = [&](size_t lane) {
      return _mm_loadu_si128(reinterpret_cast<const __m128i*>(addresses[lane] + offset));
    };
    const auto even = reinterpret_cast<Vector>(_mm256_setr_m128i(pair(0), pair(2)));
    const auto odd = reinterpret_cast<Vector>(_mm256_setr_m128i(pair(1), pair(3)));
    first = __builtin_shufflevector(even, odd, 0, 4, 2, 6);
    second = __builtin_shufflevector(even, odd, 1, 5, 3, 7);
  }
  static void StorePairs(const uint64_t* addresses, uint64_t offset, Vector first, Vector second) {
    const auto place = [&](size_t lane) {
      return reinterpret_cast<__m128i*>(addresses[lane] + offset);
    };
    _mm256_storeu2_m128i(
        place(2), place(0),
        reinterpret_cast<__m256i>(__builtin_shufflevector(first, second, 0, 4, 2, 6)));
    _mm256_storeu2_m128i(
        place(3), place(1),
        reinterpret_cast<__m256i>(__builtin_shufflevector(first, second, 1, 5, 3, 7)));
  }

 private:
  static __m256d Raw(Vector words) { return reinterpret_cast<__m256d>(words); }
};

}  // namespace

const LaneSteps kAvx2Steps = StepsFor<Avx2Words>::All();

}  // namespace rif
