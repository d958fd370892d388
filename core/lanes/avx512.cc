#include <immintrin.h>

#include "core/lanes/steps.h"

namespace rif {
namespace {

struct Avx512Words {
  static constexpr size_t kWidth = 8;
  using Vector = uint64_t __attribute__((vector_size(64)));
  using Signed = int64_t __attribute__((vector_size(64)));
  static uint64_t SignBits(Vector words) {
    return _mm512_movepi64_mask(reinterpret_cast<__m512i>(words));
  }
};

}  // namespace

const LaneSteps kAvx512Steps = StepsFor<Avx512Words>::All();

}  // namespace rif
