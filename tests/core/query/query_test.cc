// Every query against brute force, through the saved file, by both construction routes.
#include "core/facade/opened_index.h"
#include "core/lanes/instruction_set.h"
#include "core/query/text/hops.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

class QueryTest : public testing::Test {
 protected:
  // Builds in several ways, which must all write the same bytes. Takes sample distances in turn.
  void Build(const Documents& documents, InputFormat format, Features features = {}) {
    constexpr uint32_t kDistances[] = {0, 1, 2, 40, 5};
    const Scratch inputs;
    const std::vector<std::string> paths = {WriteDocuments(inputs, documents, format)};
    BuildOptions options = {.work = {.format = format, .threads = 1},
                            .features = features,
                            .route = Route::kSuffixArray,
                            .sample_distance = kDistances[builds_++ % std::size(kDistances)],
                            .strides = StridesUnderTest()};
    ASSERT_OK(BuildIndex(paths, path_, options));
    const std::string expected = ReadFile(path_);
    options.route = Route::kPrefixFreeParse;
    for (const ParseOptions& parse :
         {ParseOptions{},
          ParseOptions{2 + random_() % 8, 1 + random_() % 12, 20 + expected.size() / 50}}) {
      options.work.threads = 1 + random_() % 4;
      ASSERT_OK(BuildIndex(paths, path_, options, {.parse = parse}));
      ASSERT_TRUE(ReadFile(path_) == expected)
          << "window " << parse.window << ", phrase " << parse.mean_phrase_length;
    }
  }

  void Check(const Documents& documents, InputFormat format, Features features = {}) {
    ASSERT_NO_FATAL_FAILURE(Build(documents, format, features));
    ExpectAnswersLikeOracle(path_, documents, random_);
  }

  void Check(const Documents& documents, InputFormat format,
             const std::vector<std::string>& patterns, Features features = {}) {
    ASSERT_NO_FATAL_FAILURE(Build(documents, format, features));
    const auto index = Index::Open(path_);
    ASSERT_OK(index);
    ExpectAnswersLikeOracle(**index, documents, patterns);
  }

  // A copy of the index whose move tables have rows of that size.
  std::string WithRowsOf(uint64_t row_bytes) const {
    const auto original = Container::Open(path_);
    auto writer = ContainerWriter::Create(scratch_.Path("wide.rif"));
    for (const SectionEntry& entry : original->table()) {
      const std::string name = entry.Name();
      if ((!name.ends_with(".shape") && !name.ends_with(".rows")) || name.starts_with("strides")) {
        writer->Add(name, *original->Array(name));
        continue;
      }
      const std::string table = name.substr(0, name.find('.'));
      const MoveShape shape = MoveTable::Open(*original, table)->shape();
      if (name.ends_with(".shape")) {
        std::vector<uint64_t> fields = *original->Fields(name, 7);
        fields[2] = row_bytes;
        writer->AddFields(name, fields);
        continue;
      }
      const uint64_t low_bits = shape.shift_bits + shape.symbol_bits;
      std::string rows;
      for (uint64_t at = 0; at < shape.stored_bytes(); at += shape.row_bytes) {
        const uint64_t row =
            LoadWord(original->Array(name)->data() + at) & LowMask(8 * shape.row_bytes);
        const __uint128_t wide =
            (row & LowMask(low_bits)) | __uint128_t{row >> low_bits}
                                            << (low_bits + 8 * (row_bytes - shape.row_bytes));
        rows.append(reinterpret_cast<const char*>(&wide), row_bytes);
      }
      writer->AddBytes(name, rows);
    }
    EXPECT_OK(writer->Commit());
    return scratch_.Path("wide.rif");
  }

  const Scratch scratch_;
  const std::string path_ = scratch_.Path("test.rif");
  std::mt19937_64 random_{20};
  size_t builds_ = 0;
};

TEST_F(QueryTest, WorkedExamplesOfThePapers) {
  Check({"baababaabaabab"}, InputFormat::kLines,
        std::vector<std::string>{"ab", "bab", "baababaabaabab", "bb"});
  Check({"ababcabcabba"}, InputFormat::kLines);
  Check({"GATTACAT", "GATACAT", "GATTAGATA"}, InputFormat::kFasta);
}

TEST_F(QueryTest, SmallestCollections) {
  for (const Documents& documents :
       {Documents{"A"}, {""}, {"", ""}, {"", "AC"}, {"AC", ""}, {"A", "A", "A"}}) {
    Check(documents, InputFormat::kFasta);
  }
}

TEST_F(QueryTest, RandomCollections) {
  for (const std::string& letters :
       {std::string("A"), std::string("AT"), std::string("ACGT"), AllBytes()}) {
    for (int round = 0; round < 12 && !HasFailure(); ++round) {
      const size_t length = letters.size() > 4 && round % 2 == 0 ? 3000 : random_() % 400;
      Check(RelatedDocuments(random_, 1 + random_() % 12, length, letters),
            letters.size() > 4 ? InputFormat::kFiles : InputFormat::kFasta);
    }
  }
}

TEST_F(QueryTest, EverySetOfFeatures) {
  const Documents documents = RelatedDocuments(random_, 10, 300, "ACGT");
  for (int bits = 0; bits < 8; ++bits)
    Check(documents, InputFormat::kFasta,
          Features{(bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0});
}

TEST_F(QueryTest, ASampleDistanceBeyondTheText) {
  const Documents documents = RelatedDocuments(random_, 4, 150, "ACGT");
  const std::string inputs[] = {WriteDocuments(scratch_, documents, InputFormat::kFasta)};
  ASSERT_OK(BuildIndex(inputs, path_,
                       {.sample_distance = kLargestSampleDistance, .strides = StridesUnderTest()}));
  EXPECT_EQ(OpenedIndex::Open(path_, {})->text->first_samples.values().size(), 1U);
  ExpectAnswersLikeOracle(path_, documents, random_);
}

TEST_F(QueryTest, PeriodicTexts) {
  std::string tandem;
  for (int i = 0; i < 200; ++i) tandem += "ACGGTCATTGCAAGT";
  Check({FibonacciWord(4181)}, InputFormat::kFasta);
  Check({FibonacciWord(1000), FibonacciWord(610), tandem, tandem.substr(7)}, InputFormat::kFasta);
  Check({"AC" + std::string(1500, 'N') + "GT", "T" + std::string(1400, 'N') + "GT"},
        InputFormat::kFasta);
}

TEST_F(QueryTest, ManyTinyDocuments) {
  Documents lines;
  for (int i = 0; i < 3000; ++i) lines.push_back(RandomText(random_, random_() % 5, "abc"));
  lines.push_back(RandomText(random_, 20000, "abc"));
  Check(lines, InputFormat::kLines);
}

TEST_F(QueryTest, RareSymbolsFarApart) {
  std::string text = RandomText(random_, 30000, "ACGT");
  for (const size_t at : {5, 15000, 29990}) text[at] = 'N';
  Check({text}, InputFormat::kFasta,
        std::vector<std::string>{"N", "NA", "NT", "ANC", "NNNN", text.substr(14990, 30),
                                 "GNACGTNTTTNAAA"});
}

TEST_F(QueryTest, SlowResultsLargerThanAChunk) {
  Check(RelatedDocuments(random_, 200, 2000, "ACGT"), InputFormat::kFasta,
        std::vector<std::string>{"A", "?", "CG", "T", "?"});
  Check({FibonacciWord(4'500'000)}, InputFormat::kFasta, std::vector<std::string>{"CC"},
        {.locate = false, .matching = false});
}

TEST_F(QueryTest, LongRunsAreSplitWhereTheirContextsDiffer) {
  Documents lines(12'000);
  for (std::string& line : lines)
    line = RandomText(random_, random_() % 3, "xy") + "before the pattern";
  Check(lines, InputFormat::kLines, std::vector<std::string>{"the", "pattern", "e", "before"});
  Check({std::string(300'000, 'a')}, InputFormat::kLines, std::vector<std::string>{"a"},
        {.matching = false});
}

TEST_F(QueryTest, SlowReadsWithErrorsAndRecombinations) {
  const Documents documents = RelatedDocuments(random_, 12, 1000, "ACGT");
  std::vector<std::string> reads;
  while (reads.size() < 200) {
    const size_t start = random_() % 800;
    std::string read;
    for (size_t piece = 0; piece < 3; ++piece) {
      const std::string& source = documents[random_() % documents.size()];
      read += source.substr(std::min(source.size(), start + 50 * piece), 50);
    }
    if (read.empty()) continue;
    for (size_t errors = random_() % 5; errors > 0; --errors)
      read[random_() % read.size()] = "ACGTN"[random_() % 5];
    reads.push_back(read);
  }
  Check(documents, InputFormat::kFasta, reads);
}

TEST_F(QueryTest, SlowDeepCollectionWithRareVariantsAndGaps) {
  const Documents genomes = DeepCollection(random_, 5000, 400);
  std::vector<std::string> patterns = Reads(random_, genomes, 220, 120);
  std::erase_if(patterns, [](const std::string& pattern) { return pattern.size() < 6; });
  Check(genomes, InputFormat::kFasta, patterns, {.matching = false});
  Check(DeepCollection(random_, 2000, 200), InputFormat::kFasta);
}

TEST_F(QueryTest, SlowReadsFromBothStrandsOfADeepCollection) {
  const Documents genomes = DeepCollection(random_, 150, 600);
  std::vector<std::string> reads = Reads(random_, genomes, 150, 150);
  for (size_t i = 0; i < 50; ++i) reads[i] += RandomText(random_, i % 30, "ACGT") + reads[i + 1];
  Check(genomes, InputFormat::kFasta, reads);
}

// As in source code, where the letter that a search wants may be thousands of rows away.
TEST_F(QueryTest, LargeAlphabetWithRareLetters) {
  std::string letters = AllBytes();
  for (int i = 0; i < 200; ++i) letters += "etaoin _";
  const Documents files = RelatedDocuments(random_, 6, 40'000, letters);
  Check(files, InputFormat::kFiles, Reads(random_, files, 600, 24), {.matching = false});
}

// Collections of billions of letters have them. The format lets a row have unused bits.
TEST_F(QueryTest, RowsWiderThanAWord) {
  const Documents genomes = DeepCollection(random_, 200, 300);
  ASSERT_NO_FATAL_FAILURE(Build(genomes, InputFormat::kFasta));
  for (const uint64_t row_bytes : {8, 9, 16}) {
    const auto index = Index::Open(WithRowsOf(row_bytes));
    ASSERT_OK(index);
    ASSERT_OK((*index)->Verify());
    ExpectAnswersLikeOracle(**index, genomes, Reads(random_, genomes, 60, 80));
  }
}

TEST_F(QueryTest, DecompressionByHopsOrStrides) {
  for (const std::string& base :
       {RandomText(random_, 1500, "ACGT"), RandomText(random_, 9000, "AC"),
        std::string(1500, 'A') + FibonacciWord(3000)}) {
    Documents documents(600, base);
    for (std::string& copy : documents) {
      if (random_() % 20 == 0) copy[random_() % copy.size()] = 'T';
      copy.erase(0, random_() % 3);
    }
    documents[7].clear();
    const Scratch scratch;
    const std::string inputs[] = {WriteDocuments(scratch, documents, InputFormat::kFasta)};
    ASSERT_OK(BuildIndex(inputs, scratch.Path("x.rif"), {.strides = StridesUnderTest()}));
    const auto hops = HopTable::Build(*OpenedIndex::Open(scratch.Path("x.rif"), {})->text, {});
    ASSERT_EQ(*hops == nullptr, StridesUnderTest() == Strides::kAlways);
    for (const auto set :
         {InstructionSet::kPortable, InstructionSet::kAvx2, InstructionSet::kAvx512}) {
      LimitInstructionSet(set);
      Documents restored(documents.size());
      ASSERT_OK((*Index::Open(scratch.Path("x.rif")))->Decompress([&](const TextChunk& chunk) {
        for (const TextPiece& piece : chunk) restored[piece.region] += piece.text;
        return absl::OkStatus();
      }));
      EXPECT_TRUE(restored == documents);
    }
  }
}

TEST_F(QueryTest, LongQueriesAcrossPieces) {
  const Documents documents = RelatedDocuments(random_, 3, 9000, "ACGT");
  Check(documents, InputFormat::kLines,
        std::vector<std::string>{documents[0], documents[1].substr(0, 4096) + "?" + documents[0]});
  Check({std::string(300, 'a') + "c", FibonacciWord(500)}, InputFormat::kLines,
        std::vector<std::string>{std::string(9000, 'a'), FibonacciWord(5000)});
}

TEST_F(QueryTest, LonePatternsInATableLargerThanTheCache) {
  const Documents documents = {RandomText(random_, 700'000, "ACGT")};
  for (const size_t length : {40, 100, 70'000}) {
    Check(documents, InputFormat::kLines,
          std::vector<std::string>{documents[0].substr(1234, length)}, {false, false, false});
  }
}

}  // namespace
}  // namespace rif::test
