// PCR products against brute force, through the saved file.
#include <map>
#include <optional>
#include <tuple>

#include "core/lanes/instruction_set.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

// Document, start, end, whether reversed, and mismatches.
using Product = std::tuple<uint64_t, uint64_t, uint64_t, bool, uint32_t>;

// `site` is read from the primer's 5' end.
std::optional<uint32_t> Binds(std::string_view primer, std::string_view site,
                              const AmpliconOptions& options) {
  const std::map<char, std::string> codes = {{'R', "AGR"}, {'N', "ACGTRYN"}};
  uint32_t mismatches = 0;
  for (size_t i = 0; i < primer.size(); ++i) {
    const auto code = codes.find(primer[i]);
    if (code == codes.end() ? primer[i] == site[i]
                            : code->second.find(site[i]) != std::string::npos)
      continue;
    if (++mismatches > options.mismatches || i + options.exact_end >= primer.size())
      return std::nullopt;
  }
  return mismatches;
}

std::vector<Product> AmplifyByScanning(const Documents& documents, const PrimerPair& pair,
                                       const AmpliconOptions& options) {
  std::vector<Product> products;
  for (uint64_t document = 0; document < documents.size(); ++document) {
    const std::string_view text = documents[document];
    const std::string other = OtherStrand(text);
    for (const bool reverse : {false, true}) {
      const auto [left, right] = reverse ? PrimerPair{pair.reverse, pair.forward} : pair;
      for (size_t start = 0; start + left.size() <= text.size(); ++start) {
        const auto first = Binds(left, text.substr(start), options);
        for (size_t end = start + std::max(left.size(), right.size());
             first && end <= text.size() && end - start <= options.max_length; ++end) {
          if (const auto second =
                  Binds(right, std::string_view(other).substr(text.size() - end), options))
            products.emplace_back(document, start, end, reverse, *first + *second);
        }
      }
    }
  }
  std::ranges::sort(products);
  return products;
}

class AmpliconTest : public testing::Test {
 protected:
  void Build(const Documents& documents, Features features = {}) {
    const Scratch inputs;
    const std::string paths[] = {WriteDocuments(inputs, documents, InputFormat::kFasta)};
    ASSERT_OK(BuildIndex(paths, scratch_.Path("x.rif"),
                         {.features = features, .strides = StridesUnderTest()}));
    index_ = *Index::Open(scratch_.Path("x.rif"));
  }

  // Returns the number of products.
  size_t Check(const Documents& documents, const std::vector<std::string>& primers,
               const AmpliconOptions& options) {
    std::vector<PrimerPair> pairs;
    for (size_t i = 0; i < primers.size(); i += 2) pairs.push_back({primers[i], primers[i + 1]});
    std::vector<std::vector<Product>> found(pairs.size());
    std::vector<uint64_t> totals(pairs.size(), kNoLimit);
    EXPECT_OK(index_->FindAmplicons(pairs, options, [&](const AmpliconChunk& chunk) {
      for (const Group& group : chunk.groups) totals[group.pattern] = group.total;
      return ForEachRow(chunk.groups, [&](size_t pair, size_t row) {
        const auto& [region, mismatches] = chunk.products[row];
        found[pair].emplace_back(region.document, region.start, region.end,
                                 region.reverse_complement, mismatches);
      });
    }));
    size_t products = 0;
    for (size_t i = 0; i < pairs.size(); ++i) {
      std::vector<Product> expected = AmplifyByScanning(documents, pairs[i], options);
      EXPECT_EQ(totals[i], expected.size());
      expected.resize(std::min<uint64_t>(expected.size(), options.limit));
      EXPECT_TRUE(found[i] == expected) << pairs[i].forward << " " << pairs[i].reverse;
      products += expected.size();
    }
    return products;
  }

  std::mt19937_64 random_{1};
  Scratch scratch_;
  std::unique_ptr<Index> index_;
};

TEST_F(AmpliconTest, RandomPairsOnBothStrands) {
  size_t products = 0;
  for (uint32_t round = 0; round < 24; ++round) {
    LimitInstructionSet(static_cast<InstructionSet>(round / 8));
    Documents documents = DeepCollection(random_, 12, 300);
    for (size_t i = 0; i < documents.size(); i += 3)
      documents[i] = OtherStrand(documents[i]) + documents[i + 1];
    ASSERT_NO_FATAL_FAILURE(Build(documents, {.matching = round % 2 == 0}));
    std::vector<std::string> primers;
    for (int i = 0; i < 24; ++i) {
      const std::string text = i % 2 == 0 ? documents[1] : OtherStrand(documents[1]);
      std::string primer = text.substr(random_() % (text.size() / 2), 5 + random_() % 18);
      std::ranges::replace_if(
          primer, [](char letter) { return !std::strchr("ACGT", letter); }, 'A');
      primer[random_() % primer.size()] = "ACGTRN"[random_() % 6];
      primers.push_back(primer);
    }
    products += Check(documents, primers,
                      {.mismatches = round % 3,
                       .exact_end = round % 4,
                       .max_length = round % 5 == 0 ? kNoLimit : 10 + random_() % 300,
                       .limit = round % 7 == 0 ? 3 : kNoLimit});
  }
  EXPECT_GT(products, 1000);
}

TEST_F(AmpliconTest, PalindromesOverlapsAndManyProducts) {
  const Documents documents = {
      "GAATTC", "", "GAATTCAGAATTC", std::string(300, 'A') + std::string(300, 'T'), "GAA", "TTC"};
  ASSERT_NO_FATAL_FAILURE(Build(documents));
  EXPECT_GT(
      Check(documents,
            {"GAATTC", "GAATTC", "GAA", "GAATTC", "AA", "AAA", "GAATTC", "ATT", "C", "CCC"}, {}),
      170'000);
  EXPECT_EQ(Check(documents, {"GAATTC", "GAA"}, {.max_length = 5}), 0);
}

TEST_F(AmpliconTest, BadPrimersAndLimits) {
  ASSERT_NO_FATAL_FAILURE(Build({std::string(30, 'A') + std::string(30, 'T')}));
  const auto amplify = [&](PrimerPair pair, const Execution& execution = {}) {
    return index_->FindAmplicons(
        {&pair, 1}, {}, [](const AmpliconChunk&) { return absl::OkStatus(); }, execution);
  };
  using enum absl::StatusCode;
  EXPECT_TRUE(Fails(amplify({"ACGT", ""}), kInvalidArgument, "pair 0 is empty"));
  EXPECT_TRUE(Fails(amplify({"/FAM/ACGT", "ACGT"}), kInvalidArgument, "'/'"));
  EXPECT_TRUE(Fails(amplify({"AAA", "AAA"}, {.max_hits = 500}), kResourceExhausted, "products"));
  ASSERT_NO_FATAL_FAILURE(Build({"MKVLEE"}));
  EXPECT_TRUE(Fails(amplify({"ACGT", "ACGT"}), kFailedPrecondition, "nucleotides"));
}

}  // namespace
}  // namespace rif::test
