#include <immintrin.h>

#include "core/lanes/steps.h"

namespace rif {
namespace {

struct Avx2Words {
  static constexpr size_t kWidth = 4;
  using Vector = uint64_t __attribute__((vector_size(32)));
  using Signed = int64_t __attribute__((vector_size(32)));
  static uint64_t SignBits(Vector words) {
    return _mm256_movemask_pd(reinterpret_cast<__m256d>(words));
  }
};

}  // namespace

const LaneSteps kAvx2Steps = StepsFor<Avx2Words>::All();

}  // namespace rif
