// Checkpoints come at a steady rate, so their number measures a query's work without a clock.
#include "core/index.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

std::unique_ptr<Index> IndexOf(const Scratch& scratch, const Documents& documents) {
  const std::string inputs[] = {WriteDocuments(scratch, documents, InputFormat::kFasta)};
  EXPECT_OK(BuildIndex(inputs, scratch.Path("x.rif"), {.strides = StridesUnderTest()}));
  return *Index::Open(scratch.Path("x.rif"));
}

Execution Counting(uint64_t& checkpoints) {
  return {.checkpoint = [&checkpoints] {
    ++checkpoints;
    return absl::OkStatus();
  }};
}

TEST(CheckpointTest, TheMemsOfAGapAreLocatedInLinearWork) {
  for (const std::string flank : {"ACGT", "ACGU"}) {
    const auto work = [&](size_t gap) {
      const Scratch scratch;
      const auto index = IndexOf(scratch, {"ACGT" + std::string(gap, 'N') + "ACGT", flank});
      const std::string query(2 * gap, 'N');
      uint64_t checkpoints = 0;
      std::vector<uint64_t> offsets;
      EXPECT_OK(index->FindMems(
          std::array<std::string_view, 1>{query}, {.both_strands = true, .max_positions = 1},
          [&](const SubstringChunk& chunk) {
            offsets.insert(offsets.end(), chunk.hits.offsets.begin(), chunk.hits.offsets.end());
            return absl::OkStatus();
          },
          Counting(checkpoints)));
      EXPECT_EQ(offsets, std::vector<uint64_t>(gap + 1, 4));
      return checkpoints;
    };
    EXPECT_LT(work(40'000), 8 * work(10'000));
  }
}

TEST(CheckpointTest, BothStrandsAreMergedWithCheckpoints) {
  const Scratch scratch;
  const auto index = IndexOf(scratch, {"ACGT"});
  const std::string query(1 << 22, 'N');  // Its own reverse complement, so both walks are alike.
  const auto work = [&](size_t copies, bool both_strands) {
    uint64_t checkpoints = 0;
    EXPECT_OK(index->MatchingStatistics(
        std::vector<std::string_view>(copies, query), {both_strands, /*positions=*/true},
        [](const MatchChunk&) { return absl::OkStatus(); }, Counting(checkpoints)));
    return checkpoints;
  };
  EXPECT_GT(work(1, true), work(2, false) + query.size() / 100'000);
}

}  // namespace
}  // namespace rif::test
