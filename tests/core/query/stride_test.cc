// What only an index with strides meets: long patterns, the changes between its tables, and the
// rule for when it has them. The other oracle tests run with strides too.
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/facade/opened_index.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

class StrideTest : public testing::Test {
 protected:
  // Returns how many letters a stride takes, or 0 if there are none.
  uint64_t Build(const Documents& documents, const BuildOptions& options) {
    const Scratch inputs;
    const std::string paths[] = {WriteDocuments(inputs, documents, options.work.format)};
    EXPECT_OK(BuildIndex(paths, path_, options));
    return StrideLetters();
  }
  uint64_t StrideLetters() const { return OpenedIndex::Open(path_, {})->text->strides.letters(); }

  // Pieces of every length up to `longest`, a third of them with one of the letters `wrong`.
  void Check(const Documents& documents, size_t longest, std::string_view wrong) {
    std::vector<std::string> patterns;
    for (size_t length = 1; length <= longest; ++length) {
      const std::string& document = documents[random_() % documents.size()];
      if (document.size() < length) continue;
      const size_t room = document.size() - length;
      std::string pattern = document.substr(length % 7 == 0 ? 0 : random_() % (room + 1), length);
      if (length % 3 == 0) pattern[random_() % length] = wrong[random_() % wrong.size()];
      patterns.push_back(pattern);
    }
    const auto index = Index::Open(path_);
    ASSERT_OK(index);
    ASSERT_OK((*index)->Verify());
    ExpectAnswersLikeOracle(**index, documents, patterns);
    ExpectAnswersLikeOracle(**index, documents, {patterns.back()});
  }

  static BuildOptions Always(InputFormat format, Features features = {}) {
    return {.work = {.format = format}, .features = features, .strides = Strides::kAlways};
  }

  const Scratch scratch_;
  const std::string path_ = scratch_.Path("test.rif");
  std::mt19937_64 random_{29};
};

TEST_F(StrideTest, EachAlphabetGetsItsStride) {
  const std::pair<std::string, uint64_t> kinds[] = {
      {"a", 16}, {"ACG", 16}, {"ACGT", 16}, {"0123456789", 8}, {AllBytes(), 4}};
  for (const auto& [letters, stride] : kinds) {
    const Documents documents = RelatedDocuments(random_, 8, 400, letters);
    EXPECT_EQ(Build(documents, Always(InputFormat::kFiles)), stride);
    Check(documents, 130, letters + "?");
  }
}

TEST_F(StrideTest, RareLettersAreCrossedBySingleSteps) {
  Documents genomes = RelatedDocuments(random_, 10, 900, "ACGT");
  for (std::string& genome : genomes) {
    for (size_t at = random_() % 200; at + 40 < genome.size(); at += 41 + random_() % 300) {
      const size_t length = random_() % 3 == 0 ? 1 + random_() % 40 : 1;
      genome.replace(at, length, length, "NNW"[random_() % 3]);
    }
  }
  ASSERT_EQ(Build(genomes, Always(InputFormat::kFasta)), 16);
  Check(genomes, 260, "ACGTN");
}

// Many different strings stand before one, so an end has far to skip, and the rows are too many to
// sum.
TEST_F(StrideTest, LongSkipsAreLeftToSingleSteps) {
  const std::string head = RandomText(random_, 50, "ACGT");
  const std::string tail = RandomText(random_, 45, "ACGT");
  Documents documents;
  for (int i = 0; i < 700; ++i)
    documents.push_back(absl::StrCat(head, RandomText(random_, 12, "ACGT"), tail));
  ASSERT_EQ(Build(documents, Always(InputFormat::kFasta, {.matching = false})), 16);
  Check(documents, documents[0].size(), "ACGT");
}

TEST_F(StrideTest, LowerCaseFindsTheSame) {
  const Documents documents(3, RandomText(random_, 500, "ACGT"));
  ASSERT_EQ(Build(documents, Always(InputFormat::kFasta)), 16);
  const std::string lower = absl::AsciiStrToLower(documents[0].substr(100, 90));
  const std::string mixed = documents[0].substr(50, 50) + lower;
  const std::string_view patterns[] = {lower, mixed};
  uint64_t counts[2];
  ASSERT_OK((*Index::Open(path_))->Count(patterns, false, counts));
  EXPECT_EQ(counts[0], 3);
  EXPECT_EQ(counts[1], 3);
}

TEST_F(StrideTest, TheyAreIncludedWhereSmallAndAnAppendKeepsTheRule) {
  const std::string genome = RandomText(random_, 2000, "ACGT");
  const Documents few(2, genome);
  const Documents many(300, genome);
  const auto append = [&](const Documents& more) {
    const Scratch inputs;
    const std::string paths[] = {WriteDocuments(inputs, more, InputFormat::kFasta, 1000)};
    EXPECT_OK(AppendToIndex(path_, paths, path_));
    return StrideLetters();
  };
  BuildOptions options = {.work = {.format = InputFormat::kFasta}};
  EXPECT_EQ(Build(Documents(300, RandomText(random_, 2000, "ACDEFGHIKL")), options), 0);
  EXPECT_EQ(Build(few, options), 0);
  EXPECT_EQ(append(many), 16);
  options.strides = Strides::kNever;
  EXPECT_EQ(Build(many, options), 0);
  EXPECT_EQ(append(few), 0);
  options.strides = Strides::kAlways;
  EXPECT_EQ(Build(few, options), 16);
  EXPECT_EQ(append(few), 16);
}

// Release 1.1 had no strides, so a build that fitted its memory then must not fail now.
TEST_F(StrideTest, TheyGiveWayToTheMemoryLimitUnlessAskedFor) {
  const std::string genome =
      scratch_.Write("one.fa", ">a\n" + RandomText(random_, 400'000, "ACGT"));
  const std::vector<std::string> paths(60, genome);
  ASSERT_OK(BuildIndex(paths, path_));
  ASSERT_EQ(StrideLetters(), 16);
  std::string notes;
  BuildOptions options = {.work = {.max_memory = 48'000'000,
                                   .observer = {[&](std::string_view note) { notes += note; }}}};
  ASSERT_OK(BuildIndex(paths, path_, options));
  EXPECT_EQ(StrideLetters(), 0);
  EXPECT_NE(notes.find("leaving the strides out"), std::string::npos);
  options.strides = Strides::kAlways;
  EXPECT_TRUE(
      Fails(BuildIndex(paths, path_, options), absl::StatusCode::kResourceExhausted, "memory"));
}

}  // namespace
}  // namespace rif::test
