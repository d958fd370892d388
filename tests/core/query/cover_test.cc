// Cover against brute force, through the saved file.
#include <map>
#include <unordered_set>

#include "core/base/thread_pool.h"
#include "core/lanes/instruction_set.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

// For each query and document: a '#' at each covered offset, and a '.' at the others.
using Pictures = std::vector<std::map<uint64_t, std::string>>;

Pictures CoverByScanning(const Documents& documents, const std::vector<std::string>& queries,
                         size_t length, bool both_strands) {
  Pictures pictures(queries.size());
  for (size_t document = 0; document < documents.size(); ++document) {
    const std::string strands[] = {documents[document],
                                   both_strands ? OtherStrand(documents[document]) : ""};
    std::unordered_set<std::string_view> words;
    for (const std::string_view text : strands) {
      for (size_t at = 0; at + length <= text.size(); ++at) words.insert(text.substr(at, length));
    }
    for (size_t number = 0; number < queries.size(); ++number) {
      const std::string_view query = queries[number];
      for (size_t at = 0; at + length <= query.size(); ++at) {
        if (!words.contains(query.substr(at, length))) continue;
        std::string& picture = pictures[number][document];
        picture.resize(query.size(), '.');
        picture.replace(at, length, length, '#');
      }
    }
  }
  return pictures;
}

class CoverTest : public testing::Test {
 protected:
  void Build(const Documents& documents, InputFormat format) {
    constexpr uint32_t kDistances[] = {1, 0, 9};
    const Scratch inputs;
    const std::string paths[] = {WriteDocuments(inputs, documents, format)};
    ASSERT_OK(BuildIndex(paths, scratch_.Path("x.rif"),
                         {.work = {.format = format},
                          .features = {.extract = false, .matching = false},
                          .sample_distance = kDistances[builds_++ % std::size(kDistances)],
                          .strides = StridesUnderTest()}));
    index_ = *Index::Open(scratch_.Path("x.rif"));
  }

  void Check(const Documents& documents, std::vector<std::string> queries,
             std::initializer_list<size_t> lengths, InputFormat format = InputFormat::kFasta) {
    ASSERT_NO_FATAL_FAILURE(Build(documents, format));
    std::erase(queries, "");
    for (const size_t length : lengths) {
      LimitInstructionSet(static_cast<InstructionSet>(turn_++ % 3));
      const bool both_strands = index_->info().nucleotides && random_() % 3 != 0;
      const Pictures expected = CoverByScanning(documents, queries, length, both_strands);
      const Pictures found =
          Cover(queries, {.both_strands = both_strands, .min_length = length, .stretches = true});
      for (size_t i = 0; i < queries.size(); ++i)
        ASSERT_EQ(found[i], expected[i]) << "query " << i << " at length " << length;
    }
  }

  Pictures Cover(const std::vector<std::string>& queries, const CoverOptions& options) {
    Pictures pictures(queries.size());
    const auto draw = [&](const CoverChunk& chunk) {
      return ForEachRow(chunk.groups, [&](size_t query, size_t row) {
        std::string picture(queries[query].size(), '.');
        for (const auto& [start, end] : chunk.stretches[row]) {
          EXPECT_EQ(picture.find('#', start - (start > 0)), std::string::npos);
          picture.replace(start, end - start, end - start, '#');
        }
        EXPECT_EQ(chunk.covered[row], std::ranges::count(picture, '#'));
        EXPECT_EQ(pictures[query].lower_bound(chunk.documents[row]), pictures[query].end());
        pictures[query][chunk.documents[row]] = picture;
      });
    };
    EXPECT_OK(index_->Cover(std::vector<std::string_view>(queries.begin(), queries.end()), options,
                            draw, {.pool = random_() % 2 == 0 ? &pool_ : nullptr}));
    return pictures;
  }

  std::mt19937_64 random_{1};
  size_t builds_ = 0;
  size_t turn_ = 0;
  Scratch scratch_;
  ThreadPool pool_{3};
  std::unique_ptr<Index> index_;
};

TEST_F(CoverTest, RelatedDocumentsInSeveralAlphabets) {
  for (int round = 0; round < 12; ++round) {
    const bool dna = round % 3 != 0;
    const Documents documents = RelatedDocuments(random_, 1 + random_() % 9, 1 + random_() % 700,
                                                 dna ? round % 2 == 0 ? "ACGT" : "AC" : AllBytes());
    std::vector<std::string> queries = documents;
    for (const std::string& document : documents)
      queries.push_back(document.substr(document.size() / 3, 90) + "?" + document);
    ASSERT_NO_FATAL_FAILURE(Check(documents, queries, {1, 2, 5, 11, 12, 13, 20, 31, 64, 200, 5000},
                                  dna ? InputFormat::kFasta : InputFormat::kFiles));
  }
}

TEST_F(CoverTest, ReadsAndGenomesInADeepCollection) {
  const Documents genomes = DeepCollection(random_, 600, 500);
  std::vector<std::string> queries = Reads(random_, genomes, 40, 150);
  queries.insert(queries.end(), {genomes[0], OtherStrand(genomes[7]), std::string(80, 'N')});
  Check(genomes, queries, {8, 17, 31, 70});
}

TEST_F(CoverTest, PeriodicText) {
  const Documents documents = {std::string(900, 'a'), FibonacciWord(1500), "",
                               FibonacciWord(40) + std::string(33, 'a')};
  Check(documents,
        {std::string(2000, 'a'), FibonacciWord(900).substr(7), documents[3] + documents[1]},
        {1, 3, 31, 33, 34, 400, 900, 901}, InputFormat::kLines);
}

// Its tiles and its dropouts fill several batches.
TEST_F(CoverTest, AQueryLongerThanABatch) {
  const Documents documents = RelatedDocuments(random_, 4, 120'000, "ACGT");
  Check(documents, {documents[0] + documents[1], documents[2].substr(0, 99)}, {7, 31});
}

TEST_F(CoverTest, TheFractionAndTheBestRows) {
  const std::string query = RandomText(random_, 200, "ACGT");
  ASSERT_NO_FATAL_FAILURE(Build({query.substr(0, 14), query.substr(0, 100), query.substr(100), "N"},
                                InputFormat::kFasta));
  const auto rows = [&](double min_fraction, bool best) {
    return Cover(
               {query},
               {.min_length = 14, .min_fraction = min_fraction, .best = best, .stretches = true})[0]
        .size();
  };
  EXPECT_EQ(rows(0.07, false), 3);
  EXPECT_EQ(rows(0.071, false), 2);
  EXPECT_EQ(rows(0, true), 2);
  EXPECT_EQ(rows(0.51, true), 0);
}

TEST_F(CoverTest, BadOptionsAndLimits) {
  ASSERT_NO_FATAL_FAILURE(Build({RandomText(random_, 200'000, "ACGT")}, InputFormat::kFasta));
  const auto cover = [&](const CoverOptions& options, const Execution& execution = {}) {
    return index_->Cover(
        std::array<std::string_view, 1>{"ACGTAC"}, options,
        [](const CoverChunk&) { return absl::OkStatus(); }, execution);
  };
  using enum absl::StatusCode;
  EXPECT_TRUE(Fails(cover({.min_length = 0}), kInvalidArgument, "length"));
  EXPECT_TRUE(Fails(cover({.min_fraction = 90}), kInvalidArgument, "fraction"));
  EXPECT_TRUE(Fails(cover({.min_fraction = std::nan("")}), kInvalidArgument, "fraction"));
  EXPECT_TRUE(Fails(cover({.by_source = true, .by_sample = true}), kInvalidArgument, "not both"));
  EXPECT_TRUE(Fails(cover({.min_length = 3}, {.max_hits = 100}), kResourceExhausted, "matches"));
  EXPECT_TRUE(
      Fails(cover({.min_length = 1}, {.max_match_bytes = 1000}), kResourceExhausted, "longer"));
  EXPECT_OK(cover({.min_length = kNoLimit}));
}

}  // namespace
}  // namespace rif::test
