// Which instructions the kernels use: the best that the processor has.
#ifndef RIF_CORE_LANES_INSTRUCTION_SET_H_
#define RIF_CORE_LANES_INSTRUCTION_SET_H_

#include "core/lanes/lanes.h"

namespace rif {

enum class InstructionSet { kPortable, kAvx2, kAvx512 };

// For tests and benchmarks, which compare the sets.
void LimitInstructionSet(InstructionSet best);

InstructionSet InstructionSetInUse();
const LaneSteps& StepsInUse();

}  // namespace rif

#endif  // RIF_CORE_LANES_INSTRUCTION_SET_H_
