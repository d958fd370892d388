#include <thread>

#include "core/facade/opened_index.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

class AppendTest : public testing::Test {
 protected:
  std::vector<std::string> Inputs(const Documents& documents, InputFormat format,
                                  size_t first) const {
    return {WriteDocuments(scratch_, documents, format, first)};
  }

  const Scratch scratch_;
  const std::string path_ = scratch_.Path("grown.rif");
  std::mt19937_64 random_{6};
};

TEST_F(AppendTest, ItMergesWhereOneParseWouldHaveTooManyPhrases) {
  Documents all = {RandomText(random_, 20'000, "ACGT")};
  ASSERT_OK(BuildIndex(Inputs(all, InputFormat::kFasta, 0), path_));
  all.push_back(RandomText(random_, 10'000, "ACGT"));
  const std::vector<std::string> more = Inputs({all[1]}, InputFormat::kFasta, 1);
  BuildTuning tuning = {.parse = {.max_phrases = 200}, .append_route = AppendRoute::kRebuild};
  EXPECT_TRUE(Fails(AppendToIndex(path_, more, path_, {}, tuning),
                    absl::StatusCode::kResourceExhausted, "phrases"));
  tuning.append_route = AppendRoute::kCheapest;
  ASSERT_OK(AppendToIndex(path_, more, path_, {}, tuning));
  ExpectAnswersLikeOracle(path_, all, random_);
}

TEST_F(AppendTest, TheLimitOnDocumentsCountsTheOldOnes) {
  ASSERT_OK(BuildIndex(Inputs({"AC", "GT"}, InputFormat::kFasta, 0), path_));
  const std::string before = ReadFile(path_);
  const std::vector<std::string> more = Inputs({"A", "C"}, InputFormat::kFasta, 2);
  EXPECT_TRUE(Fails(AppendToIndex(path_, more, path_, {}, {.parse = {.max_documents = 3}}),
                    absl::StatusCode::kResourceExhausted, "more documents than the limit of 3"));
  EXPECT_EQ(ReadFile(path_), before);
  EXPECT_OK(AppendToIndex(path_, more, path_, {}, {.parse = {.max_documents = 4}}));
}

TEST_F(AppendTest, RandomAppendsEqualFreshBuilds) {
  constexpr uint32_t kDistances[] = {0, 1, 3, 0, 30};
  for (int round = 0; round < 40 && !HasFailure(); ++round) {
    const Scratch scratch;
    const InputFormat format = round % 3 == 0   ? InputFormat::kFiles
                               : round % 3 == 1 ? InputFormat::kFasta
                                                : InputFormat::kLines;
    const BuildOptions options = {
        .work = {.format = format},
        .features = {(round & 1) == 0, (round & 2) == 0, (round & 4) == 0},
        .sample_distance = kDistances[round % 5],
        .strides = StridesUnderTest()};
    Documents all =
        RelatedDocuments(random_, 1 + random_() % 4, random_() % 500, round % 2 == 0 ? "CG" : "G");
    std::vector<std::string> inputs = {WriteDocuments(scratch, all, format)};
    ASSERT_OK(BuildIndex(inputs, path_, options));
    for (int step = 0; step < 3; ++step) {
      // New letters sort before, between and after the old.
      Documents more = RelatedDocuments(random_, 1 + random_() % 3, random_() % 600,
                                        format == InputFormat::kFiles ? AllBytes() : "ACGT");
      more.push_back(all[random_() % all.size()]);
      inputs.push_back(WriteDocuments(scratch, more, format, all.size()));
      all.insert(all.end(), more.begin(), more.end());
      ASSERT_OK(AppendToIndex(
          path_, {&inputs.back(), 1}, path_, {},
          {.parse = {4, 5, 100},
           .least_append_chunk = 1 + random_() % 900,
           .append_route = random_() % 4 == 0 ? AppendRoute::kRebuild : AppendRoute::kMerge}));
    }
    ExpectAnswersLikeOracle(path_, all, random_);
    ASSERT_OK(BuildIndex(inputs, scratch.Path("fresh.rif"), options));
    // Only the bookmarks' spacing may differ.
    if (!options.features.extract) {
      ASSERT_TRUE(ReadFile(path_) == ReadFile(scratch.Path("fresh.rif")));
    }
  }
}

TEST_F(AppendTest, KeepsUserBookmarksAndThinsTheRegularOnes) {
  Documents all = {RandomText(random_, 900, "ACGT")};
  ASSERT_OK(BuildIndex(
      Inputs(all, InputFormat::kFasta, 0), path_,
      {.bookmarks_path = scratch_.Write("marks.bed", "d000000\t5\t333\nd000000\t0\t5000\n")}));
  for (const AppendRoute route : {AppendRoute::kMerge, AppendRoute::kRebuild}) {
    ASSERT_OK(AppendToIndex(path_, Inputs(Documents(60, all[0]), InputFormat::kFasta, all.size()),
                            path_, {}, {.parse = {}, .append_route = route}));
    all.resize(all.size() + 60, all[0]);
    const auto index = OpenedIndex::Open(path_, {});
    EXPECT_EQ(index->text->bookmarks.user_positions[0], index->text->documents.Begin(0) + 333);
    ExpectAnswersLikeOracle(path_, all, random_);
  }
  std::string text;
  const Region marked = {0, 300, 333};
  ASSERT_OK((*Index::Open(path_))->Extract({&marked, 1}, [&](const TextChunk& chunk) {
    text = chunk[0].text;
    return absl::OkStatus();
  }));
  EXPECT_EQ(text, all[0].substr(300, 33));
}

TEST_F(AppendTest, MergedIndexesAnswerAsTheirDocumentsDo) {
  for (const InputFormat format : {InputFormat::kFasta, InputFormat::kLines, InputFormat::kFiles}) {
    const Scratch scratch;
    Documents all;
    std::vector<std::string> indexes;
    for (const uint32_t distance : {1, 0, 9}) {
      const Documents more =
          RelatedDocuments(random_, 4, 300, format == InputFormat::kFiles ? AllBytes() : "ACGT");
      indexes.push_back(scratch.Path(std::to_string(distance)));
      ASSERT_OK(BuildIndex(std::vector{WriteDocuments(scratch, more, format, all.size())},
                           indexes.back(),
                           {.work = {.format = format}, .sample_distance = distance}));
      all.insert(all.end(), more.begin(), more.end());
      ASSERT_OK(BuildIndex(indexes, path_, {.sample_distance = 3 * distance}));
      ExpectAnswersLikeOracle(path_, all, random_);
    }
  }
}

TEST_F(AppendTest, OldDocumentsKeepTheirNames) {
  ASSERT_OK(BuildIndex(std::vector{scratch_.Write("x.fa", ">c\nAC\n")}, path_));
  ASSERT_OK(AppendToIndex(path_, std::vector{scratch_.Write("y.fa", ">c\nGT\n")}, path_));
  const auto index = Index::Open(path_);
  EXPECT_EQ((*index)->DocumentName(0), "c");
  EXPECT_EQ((*index)->DocumentName(1), "y#c");
}

TEST_F(AppendTest, SimultaneousAppendsLoseNothing) {
  ASSERT_OK(BuildIndex(Inputs({"ACGT"}, InputFormat::kFasta, 0), path_));
  std::vector<std::thread> appends;
  for (size_t i = 1; i <= 6; ++i) {
    appends.emplace_back(
        [&, inputs = Inputs({RandomText(random_, 5000, "ACGT")}, InputFormat::kFasta, i)] {
          EXPECT_OK(AppendToIndex(path_, inputs, path_));
        });
  }
  for (std::thread& append : appends) append.join();
  EXPECT_EQ((*Index::Open(path_))->info().documents, 7U);
}

TEST_F(AppendTest, RefusalsLeaveTheIndexAlone) {
  const std::vector<std::string> inputs = Inputs({"AC", "GT"}, InputFormat::kFasta, 0);
  ASSERT_OK(BuildIndex(inputs, path_));
  const std::string before = ReadFile(path_);
  EXPECT_TRUE(
      Fails(AppendToIndex(path_, std::vector{scratch_.Write("notes", "plain words\n")}, path_),
            absl::StatusCode::kInvalidArgument, "another kind"));
  EXPECT_TRUE(ReadFile(path_) == before);
  ASSERT_OK(BuildIndex(inputs, path_, {.shard = {0, 2}}));
  EXPECT_TRUE(
      Fails(AppendToIndex(path_, inputs, path_), absl::StatusCode::kFailedPrecondition, "shard"));
}

}  // namespace
}  // namespace rif::test
