#include "core/lanes/steps.h"

namespace rif {
namespace {

struct PortableWords {
  static constexpr size_t kWidth = 1;
  using Vector = uint64_t;
  using Signed = int64_t;
  static uint64_t SignBits(Vector words) { return words >> 63; }
};

}  // namespace

const LaneSteps kPortableSteps = StepsFor<PortableWords>::All();

}  // namespace rif
