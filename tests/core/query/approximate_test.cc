// Inexact search against brute force, through the saved file.
#include <sstream>

#include "core/base/thread_pool.h"
#include "core/lanes/instruction_set.h"
#include "tests/core/oracle/approximate_oracle.h"

namespace rif::test {
namespace {

using enum absl::StatusCode;

class ApproximateTest : public testing::Test {
 protected:
  void TearDown() override { LimitInstructionSet(InstructionSet::kAvx512); }

  void Build(Documents documents, InputFormat format = InputFormat::kFasta,
             Features features = {}) {
    documents_ = std::move(documents);
    const Scratch scratch;
    const std::vector<std::string> inputs = {WriteDocuments(scratch, documents_, format)};
    const std::string path = scratch_.Path("test.rif");
    ASSERT_OK(BuildIndex(inputs, path,
                         {.work = {.format = format},
                          .features = features,
                          .sample_distance = static_cast<uint32_t>(random_() % 12),
                          .strides = StridesUnderTest()}));
    index_ = *Index::Open(path);
  }

  // Stretches of the documents, often at an end, with up to `errors` edits and some `odd` letters.
  std::vector<std::string> Patterns(size_t count, size_t shortest, size_t longest, uint32_t errors,
                                    std::string_view odd = "") {
    const std::string letters = index_->info().letters.empty() ? "A" : index_->info().letters;
    std::vector<std::string> patterns;
    while (patterns.size() < count) {
      const std::string& source = documents_[random_() % documents_.size()];
      const size_t length = shortest + random_() % (longest - shortest + 1);
      const size_t last = source.size() - std::min(length, source.size());
      const size_t starts[] = {0, last, random_() % (last + 1), random_() % (last + 1)};
      std::string pattern = source.substr(starts[random_() % 4], length);
      for (size_t left = random_() % (errors + 2); left > 0 || pattern.empty(); left -= left > 0) {
        const size_t places[] = {0, pattern.size() - !pattern.empty(),
                                 random_() % (pattern.size() + 1),
                                 random_() % (pattern.size() + 1)};
        const uint64_t kind = random_() % 6;
        pattern.replace(places[random_() % 4], kind != 0, RandomText(random_, kind != 1, letters));
      }
      for (size_t left = odd.empty() ? 0 : random_() % 5; left > 0; --left)
        pattern[random_() % pattern.size()] = odd[random_() % odd.size()];
      patterns.push_back(index_->info().nucleotides && random_() % 3 == 0 ? OtherStrand(pattern)
                                                                          : pattern);
    }
    return patterns;
  }

  // Takes the instruction sets and the numbers of threads in turn.
  void Check(const std::vector<std::string>& patterns, const InexactQuery& query) {
    constexpr InstructionSet kSets[] = {InstructionSet::kAvx512, InstructionSet::kAvx2,
                                        InstructionSet::kPortable};
    if (HasFailure()) return;
    LimitInstructionSet(kSets[++checks_ % 3]);
    hits_ += ExpectMatchesLikeOracle(*index_, documents_, patterns, query,
                                     {.pool = checks_ % 4 == 0 ? &pool_ : nullptr});
  }

  void CheckBothKinds(size_t count, size_t shortest, size_t longest, uint32_t errors) {
    const bool both_strands = index_->info().nucleotides && random_() % 2 == 0;
    Check(Patterns(count, shortest, longest, errors), {{.mismatches = errors}, both_strands});
    Check(Patterns(count, shortest, longest, errors), {{.edits = errors}, both_strands});
  }

  absl::Status CountStatus(std::string_view pattern, const Tolerance& tolerance,
                           const Execution& execution = {}) const {
    const std::string_view patterns[] = {"ACGTTGCAACGTGGTCAGTCAGGA", pattern};
    uint64_t counts[2];
    return index_->CountMatches(patterns, {.tolerance = tolerance}, counts, execution);
  }

  const Scratch scratch_;
  Documents documents_;
  std::unique_ptr<Index> index_;
  std::mt19937_64 random_{15};
  ThreadPool pool_{3};
  uint64_t checks_ = 0;
  uint64_t hits_ = 0;
};

TEST_F(ApproximateTest, OneHitForEachLocus) {
  Build({"CCGATTACACC", "CCGATTACCC", "GATTAC", "TTGATTTACATT", "CCGATTACTACC"});
  const std::string_view pattern = "GATTACA";
  std::vector<std::string> hits;
  ASSERT_OK(index_->LocateAligned(
      {&pattern, 1}, {.sort = true, .tolerance = {.edits = 1}, .cigars = true},
      [&](const AlignedChunk& chunk) {
        for (size_t hit = 0; hit < chunk.hits.offsets.size(); ++hit)
          hits.push_back(std::to_string(chunk.hits.offsets[hit]) + " " +
                         chunk.alignments[chunk.alignment_of_hit[hit]].cigar);
        return absl::OkStatus();
      }));
  EXPECT_EQ(hits, (std::vector<std::string>{"2 7M", "2 7M", "0 6M1I", "2 2M1D5M", "2 7M"}));
}

// Tries every alignment of the two, and gives the least of (edits, gaps).
std::pair<int, int> FewestEditsAndGaps(std::string_view pattern, std::string_view text, char last) {
  if (pattern.empty() && text.empty()) return {0, 0};
  std::pair<int, int> best = {99, 0};
  for (const char step : {'M', 'I', 'D'}) {
    if ((step != 'D' && pattern.empty()) || (step != 'I' && text.empty())) continue;
    auto [edits, gaps] =
        FewestEditsAndGaps(pattern.substr(step != 'D'), text.substr(step != 'I'), step);
    best = std::min(best, {edits + (step != 'M' || pattern[0] != text[0]),
                           gaps + (step != 'M' && step != last)});
  }
  return best;
}

void ExpectFewestGapsFarLeft(std::string_view pattern, std::string_view text,
                             const Alignment& alignment) {
  SCOPED_TRACE(testing::Message() << pattern << " on " << text << ": " << alignment.cigar);
  std::istringstream cigar(alignment.cigar);
  std::pair<int, int> found = {0, 0};
  size_t used = 0;
  size_t read = 0;
  char last = 0;
  for (size_t count = 0; cigar >> count;) {
    const char step = static_cast<char>(cigar.get());
    if (step != 'M' && last == 'M') {
      // Moving the gap one to the left pairs another two letters, and those must be worse.
      const char in_pattern = pattern[used - 1 + (step == 'I' ? count : 0)];
      const char in_text = text[read - 1 + (step == 'D' ? count : 0)];
      EXPECT_TRUE(pattern[used - 1] == text[read - 1] && in_pattern != in_text);
    }
    found.second += step != 'M';
    for (last = step; count > 0; --count, used += step != 'D', read += step != 'I')
      found.first += step != 'M' || pattern[used] != text[read];
  }
  EXPECT_EQ(found, FewestEditsAndGaps(pattern, text, 'M'));
  EXPECT_EQ(alignment.sam_distance, found.first);
}

TEST_F(ApproximateTest, CigarsHaveTheFewestGapsFarLeft) {
  const Documents documents = RelatedDocuments(random_, 12, 9, "ACGT");
  Build(documents);
  size_t with_gaps = 0;
  for (int round = 0; round < 150; ++round) {
    const std::string text = RelatedDocuments(random_, 1, 6 + round % 2, "ACGT")[0] + "A";
    const std::string_view pattern = text;
    ASSERT_OK(index_->LocateAligned(
        {&pattern, 1}, {.limit = 6, .tolerance = {.edits = 4}, .cigars = true},
        [&](const AlignedChunk& chunk) {
          for (size_t hit = 0; hit < chunk.hits.offsets.size(); ++hit) {
            const Alignment& alignment = chunk.alignments[chunk.alignment_of_hit[hit]];
            ExpectFewestGapsFarLeft(pattern,
                                    documents[chunk.hits.documents[hit]].substr(
                                        chunk.hits.offsets[hit], alignment.length),
                                    alignment);
            with_gaps += alignment.cigar.find_first_of("ID") != std::string::npos;
          }
          return absl::OkStatus();
        }));
  }
  EXPECT_GT(with_gaps, 100);
}

TEST_F(ApproximateTest, RandomCollections) {
  for (const std::string& letters : {std::string("A"), std::string("AT"), std::string("ACGT"),
                                     std::string("ACGTACGTACGTN"), AllBytes()}) {
    for (uint32_t round = 0; round < 10; ++round) {
      Build(RelatedDocuments(random_, 1 + random_() % 8, random_() % 400, letters),
            letters.size() > 20 ? InputFormat::kFiles : InputFormat::kFasta);
      CheckBothKinds(20, 2 * (round % 5) + 1, 50, 1 + round % 5);
    }
  }
  EXPECT_GT(hits_, 10'000);
}

// Large enough for a k-mer table, and for plans with several pieces and budgets.
TEST_F(ApproximateTest, SlowGenomesWithRareLetters) {
  Documents genomes = RelatedDocuments(random_, 2, 12'000, "ACGT");
  for (std::string& genome : genomes) {
    for (size_t i = 0; i < genome.size() / 300; ++i)
      genome[random_() % genome.size()] = "NNRY"[random_() % 4];
  }
  for (const bool matching : {true, false}) {
    Build(genomes, InputFormat::kFasta, {.locate = matching, .matching = matching});
    for (const uint32_t errors : {1, 2, 3}) CheckBothKinds(24, 9, 24, errors);
    CheckBothKinds(6, 60, 150, 8);
  }
  EXPECT_GT(hits_, 1000);
}

TEST_F(ApproximateTest, SlowDeepCollections) {
  Build(DeepCollection(random_, 400, 200));
  for (const uint32_t errors : {1, 2, 4}) CheckBothKinds(7, 6 * errors, 120, errors);
  EXPECT_GT(hits_, 1000);
}

TEST_F(ApproximateTest, RepeatsGapsAndPalindromes) {
  std::string tandem;
  for (int i = 0; i < 12; ++i) tandem += i == 7 ? "ACGGTCATGCAAGT" : "ACGGTCATTGCAAGT";
  const std::string half = RandomText(random_, 20, "ACGT");
  Build({FibonacciWord(233), tandem, "AC" + std::string(90, 'N') + "GT", half + OtherStrand(half),
         "", "ATATATATATATATAT" + std::string(40, 'A'), "G"});
  for (uint32_t errors = 1; errors <= 8; ++errors) {
    CheckBothKinds(25, 1, 60, errors);
    Check({half + OtherStrand(half), "ATATAT"}, {{.edits = errors}, true});
  }
}

TEST_F(ApproximateTest, AsManyErrorsAsLetters) {
  Build(RelatedDocuments(random_, 5, 60, "ACGT"));
  for (const uint32_t errors : {3, 4, 5, 40}) {
    Check({"A", "GT", "ACG", "TTTT", "XXXX", "GATCA"}, {{.mismatches = errors}, true});
    Check({"A", "GT", "ACG", "TTTT", "XXXX", "GATCA"}, {{.edits = errors}, true});
  }
}

TEST_F(ApproximateTest, SlowATenthOfALongPattern) {
  for (const bool matching : {true, false}) {
    Build(RelatedDocuments(random_, 3, 900, "ACGT"), InputFormat::kFasta, {.matching = matching});
    for (const uint32_t errors : {27, 28, 60})
      CheckBothKinds(2, size_t{9} * errors, size_t{10} * errors, errors);
  }
  EXPECT_GT(hits_, 10);
}

TEST_F(ApproximateTest, EveryCombinationOfOptions) {
  for (const char* letters : {"ACGTACGTACGTACGTNRYB-", "ACGU"}) {
    Build(RelatedDocuments(random_, 6, 250, letters));
    for (uint32_t bits = 0; bits < 3 * 64; ++bits) {
      const auto has = [&](int bit) { return (bits >> bit & 1) != 0; };
      const auto some = [&](bool wanted, uint32_t most) -> uint32_t {
        return wanted ? 1 + random_() % most : 0;
      };
      const Tolerance tolerance = {some(has(6), 4), some(has(7), 4), has(0),
                                   has(1),          some(has(2), 9), some(has(3), 9)};
      Check(Patterns(6, 4, 30, tolerance.errors(), "NNNRYSWKMBDHVUITacgtn"),
            {tolerance, has(4), has(5)});
    }
  }
  EXPECT_GT(hits_, 5000);
}

TEST_F(ApproximateTest, TextWithCase) {
  Build(RelatedDocuments(random_, 40, 40, "abcABC _\xe9\xc9"), InputFormat::kLines);
  for (const Tolerance& tolerance : {Tolerance{.ignore_case = true},
                                     {.mismatches = 1, .ignore_case = true},
                                     {.edits = 2, .ignore_case = true},
                                     {.edits = 2}})
    Check(Patterns(41, 2, 20, tolerance.errors(), "abcABC"), {tolerance});
  EXPECT_GT(hits_, 1000);
}

TEST_F(ApproximateTest, ABatchWithMoreMatchesThanFitAtOnce) {
  Build(RelatedDocuments(random_, 2, 1500, "ACGT"));
  const std::vector<std::string> patterns = Patterns(40, 6, 8, 0);
  EXPECT_GT(ExpectMatchesLikeOracle(*index_, documents_, patterns, {{.mismatches = 2}, true},
                                    {.pool = &pool_, .max_match_bytes = 100'000}),
            2000);
}

TEST_F(ApproximateTest, AnExplosionIsRefusedWithItsCause) {
  Build({RandomText(random_, 50'000, "ACGT")});
  const Execution few_steps = {.max_search_steps = 50'000};
  EXPECT_TRUE(Fails(CountStatus("ACGTACGT", {.mismatches = 3}, {.max_search_steps = 1}),
                    kResourceExhausted, "limit of 1 steps"));
  EXPECT_TRUE(
      Fails(CountStatus(std::string(20, 'N'), {.iupac = true}, few_steps), kResourceExhausted,
            "pattern 1 is too vague, with 0 errors in 20 letters, 20 of which stand for several"));
  EXPECT_TRUE(Fails(CountStatus("ACGTAC", {.edits = 3}, {.max_match_bytes = 10'000}),
                    kResourceExhausted,
                    "pattern 1 is too vague, with 3 errors in 6 letters: its distinct matches"));
  // The plan keeps clear of a run of N, wherever that is.
  const std::string plain = documents_[0].substr(100, 16);
  for (const std::string& pattern : {plain + std::string(40, 'N'), std::string(40, 'N') + plain})
    EXPECT_OK(CountStatus(pattern, {.mismatches = 1, .iupac = true}, {.max_search_steps = 3000}));
  EXPECT_TRUE(Fails(CountStatus(std::string(20, 'N'), {.iupac = true},
                                {.checkpoint = [] { return absl::CancelledError("enough"); }}),
                    kCancelled, "enough"));
}

TEST_F(ApproximateTest, SenselessTolerances) {
  Build({"some text"}, InputFormat::kLines);
  EXPECT_TRUE(
      Fails(CountStatus("text", {.mismatches = 1, .edits = 1}), kInvalidArgument, "not both"));
  EXPECT_TRUE(
      Fails(CountStatus("text", {.edits = 10'001}), kInvalidArgument, "at most 10000 errors"));
  EXPECT_TRUE(Fails(CountStatus(std::string(1'000'001, 't'), {.edits = 1}), kInvalidArgument,
                    "pattern 1 has 1000001 letters"));
  EXPECT_TRUE(Fails(CountStatus("text", {.iupac = true}), kFailedPrecondition, "no IUPAC codes"));
}

}  // namespace

}  // namespace rif::test
