#include "core/lanes/instruction_set.h"

#include <algorithm>
#include <atomic>

namespace rif {
namespace {

std::atomic<InstructionSet> best_allowed = InstructionSet::kAvx512;

InstructionSet BestSupported() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
      __builtin_cpu_supports("bmi2")) {
    const bool wide = __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return wide ? InstructionSet::kAvx512 : InstructionSet::kAvx2;
  }
#endif
  return InstructionSet::kPortable;
}

}  // namespace

void LimitInstructionSet(InstructionSet best) { best_allowed = best; }

InstructionSet InstructionSetInUse() {
  static const InstructionSet supported = BestSupported();
  return std::min(supported, best_allowed.load(std::memory_order_relaxed));
}

const LaneSteps& StepsInUse() {
#ifdef __x86_64__
  if (InstructionSetInUse() == InstructionSet::kAvx512) return kAvx512Steps;
  if (InstructionSetInUse() == InstructionSet::kAvx2) return kAvx2Steps;
#endif
  return kPortableSteps;
}

}  // namespace rif
