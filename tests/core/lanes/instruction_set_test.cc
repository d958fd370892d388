// The oracle tests take turns with the instruction sets, and fall back where the processor lacks
// one. Here each set has a test of its own, so that the report shows which were really run.
#include "core/lanes/instruction_set.h"

#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

class InstructionSetTest : public testing::TestWithParam<InstructionSet> {
  void TearDown() override { LimitInstructionSet(InstructionSet::kAvx512); }
};

TEST_P(InstructionSetTest, IsUsedWhenAskedFor) {
  LimitInstructionSet(InstructionSet::kAvx512);
  if (InstructionSetInUse() < GetParam())
    GTEST_SKIP() << "this processor lacks the set, so no test has run its steps";
  LimitInstructionSet(GetParam());
  EXPECT_EQ(InstructionSetInUse(), GetParam());
  EXPECT_EQ(&StepsInUse() == &kPortableSteps, GetParam() == InstructionSet::kPortable);
}

std::string NameOfSet(const testing::TestParamInfo<InstructionSet>& set) {
  constexpr const char* kNames[] = {"Portable", "Avx2", "Avx512"};
  return kNames[set.index];
}

INSTANTIATE_TEST_SUITE_P(Each, InstructionSetTest,
                         testing::Values(InstructionSet::kPortable, InstructionSet::kAvx2,
                                         InstructionSet::kAvx512),
                         NameOfSet);

}  // namespace
}  // namespace rif::test
