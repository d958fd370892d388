// A saved index whose positions and ranks pass 2^32. Its documents are copies of one text, so brute
// force on one copy gives the answers for all.
#include <set>

#include "core/lanes/instruction_set.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

constexpr uint64_t kCopies = 1100;
constexpr uint64_t kCopyLength = 4 << 20;

class WideTest : public testing::Test {
 protected:
  void SetUp() override {
    const std::string motif = RandomText(random_, kCopyLength / 64 - 40, "ACGT");
    while (copy_.size() < kCopyLength) copy_ += motif + RandomText(random_, 40, "ACGT");
    // The first document comes last in the text, and these letters sort last.
    first_ = RandomText(random_, 500, "ACGT") + "TTTTTTTTTTTTTTTTTTTTGATTACA" + copy_.substr(0, 99);
    std::vector<std::string> inputs(kCopies + 1, scratch_.Write("copy.fa", ">copy\n" + copy_));
    inputs[0] = scratch_.Write("first.fa", ">first\n" + first_);
    ASSERT_OK(BuildIndex(inputs, scratch_.Path("x.rif"), {.strides = StridesUnderTest()},
                         {.parse = {.mean_phrase_length = 4000}}));
    index_ = *Index::Open(scratch_.Path("x.rif"));
    ASSERT_GT(index_->info().length, uint64_t{1} << 32);
  }
  void TearDown() override { LimitInstructionSet(InstructionSet::kAvx512); }

  using Places = std::set<std::pair<uint64_t, uint64_t>>;
  Places Scan(std::string_view pattern) const {
    Places places;
    for (size_t at = -1; (at = first_.find(pattern, at + 1)) != std::string::npos;)
      places.emplace(0, at);
    for (size_t at = -1; (at = copy_.find(pattern, at + 1)) != std::string::npos;) {
      for (uint64_t document = 1; document <= kCopies; ++document) places.emplace(document, at);
    }
    return places;
  }
  Places Locate(std::string_view pattern, const Tolerance& tolerance = {}) const {
    Places places;
    EXPECT_OK(index_->Locate({&pattern, 1}, {.tolerance = tolerance}, [&](const HitChunk& chunk) {
      return ForEachRow(chunk.groups, [&](size_t, size_t row) {
        places.emplace(chunk.hits.documents[row], chunk.hits.offsets[row]);
      });
    }));
    return places;
  }

  void CheckSearches(const std::string& pattern) const {
    const std::string_view view = pattern;
    const Places expected = Scan(pattern);
    uint64_t count = 0;
    EXPECT_OK(index_->Count({&view, 1}, false, {&count, 1}));
    EXPECT_EQ(count, expected.size());
    EXPECT_EQ(Locate(pattern), expected);
    std::string changed = pattern;
    changed[20] = 'N';
    EXPECT_EQ(Locate(changed, {.mismatches = 1}), expected);
    EXPECT_EQ(Locate(changed, {.edits = 1}), expected);
    EXPECT_OK(index_->FindMems({&view, 1}, {.max_positions = 1}, [&](const SubstringChunk& chunk) {
      EXPECT_EQ(chunk.counts[0], expected.size());
      EXPECT_TRUE(expected.contains({chunk.hits.documents[0], chunk.hits.offsets[0]}));
      return absl::OkStatus();
    }));
    std::set<uint64_t> covered;
    EXPECT_OK(index_->Cover({&view, 1}, {.min_fraction = 1}, [&](const CoverChunk& chunk) {
      covered.insert(chunk.documents.begin(), chunk.documents.end());
      return absl::OkStatus();
    }));
    EXPECT_TRUE(covered.contains(expected.begin()->first) &&
                covered.contains(expected.rbegin()->first));
  }

  std::string Extract(const Region& region) const {
    std::string text;
    EXPECT_OK(index_->Extract({&region, 1}, [&](const TextChunk& pieces) {
      for (const TextPiece& piece : pieces) text += piece.text;
      return absl::OkStatus();
    }));
    return text;
  }

  std::mt19937_64 random_{32};
  const Scratch scratch_;
  std::string copy_;
  std::string first_;
  std::unique_ptr<Index> index_;
};

TEST_F(WideTest, SlowQueriesAnswerAsOnOneCopy) {
  for (const auto set :
       {InstructionSet::kPortable, InstructionSet::kAvx2, InstructionSet::kAvx512}) {
    LimitInstructionSet(set);
    for (const std::string& pattern :
         {first_.substr(500, 45), first_.substr(20, 45), copy_.substr(copy_.find("TTTTTT"), 45),
          copy_.substr(kCopyLength - 60), copy_.substr(0, 45)})
      CheckSearches(pattern);
    EXPECT_EQ(Extract({0, 0, first_.size()}), first_);
    for (const uint64_t document : {uint64_t{1}, kCopies})
      EXPECT_EQ(Extract({document, 70'000, 71'000}), copy_.substr(70'000, 1000));
  }
}

}  // namespace
}  // namespace rif::test
