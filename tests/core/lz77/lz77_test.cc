// The online parser against a brute-force one.
#include "core/lz77/lz77.h"

#include "tests/core/oracle/oracle.h"

namespace rif::test {
namespace {

std::vector<uint64_t> GreedyCopyLengths(const std::string& text) {
  std::vector<uint64_t> lengths;
  for (size_t start = 0; start < text.size(); start += lengths.back() + 1) {
    size_t longest = 0;
    for (size_t source = 0; source < start; ++source) {
      size_t length = 0;
      while (start + length < text.size() && text[source + length] == text[start + length])
        ++length;
      longest = std::max(longest, length);
    }
    lengths.push_back(longest);
  }
  return lengths;
}

absl::StatusOr<std::string> DecodeLines(const std::string& lines) {
  const Scratch scratch;
  std::string text;
  const absl::Status status =
      DecodeLz77(scratch.Write("parse", lines), [&](std::string_view piece) {
        text += piece;
        return absl::OkStatus();
      });
  if (!status.ok()) return status;
  return text;
}

void ExpectGreedyParse(const std::string& text, size_t piece) {
  std::vector<uint64_t> lengths;
  std::string lines;
  const auto emit = [&](const Lz77Phrase& phrase) {
    lengths.push_back(phrase.length);
    AppendPhraseLine(phrase, lines);
  };
  Lz77Parser parser;
  for (size_t at = 0; at < text.size(); at += piece) parser.Push(text.substr(at, piece), emit);
  parser.Finish(emit);
  ASSERT_EQ(lengths, GreedyCopyLengths(text));
  const auto decoded = DecodeLines(lines);
  ASSERT_OK(decoded);
  ASSERT_EQ(*decoded, text);
}

TEST(Lz77Test, SeededTexts) {
  std::mt19937_64 random(1);
  for (const std::string& letters :
       {std::string("a"), std::string("ab"), std::string("ACGT"), AllBytes()}) {
    for (size_t length = 0; length < 40; ++length)
      ExpectGreedyParse(RandomText(random, length, letters), 1);
    // Enough runs for a tree of several levels.
    ExpectGreedyParse(RandomText(random, 30'000, letters), 977);
    std::string related;
    for (const std::string& copy : RelatedDocuments(random, 30, 700, letters)) related += copy;
    ExpectGreedyParse(related, 64);
  }
}

TEST(Lz77Test, PeriodicTexts) {
  ExpectGreedyParse(FibonacciWord(100'000), 4096);
  std::string thue_morse;
  for (unsigned i = 0; i < 1 << 16; ++i) thue_morse += "ab"[std::popcount(i) % 2];
  ExpectGreedyParse(thue_morse, 4096);
  ExpectGreedyParse(std::string(1000, 'a') + "b" + std::string(3000, 'a'), 7);
}

TEST(Lz77Test, ABadParseIsRefusedWithItsLine) {
  for (const char* second : {"1\t1\t98\n", "0\t1\t256\n", "0\tx\t98\n", "-1\t1\t98\n", "7\n"}) {
    EXPECT_TRUE(Fails(DecodeLines(std::string("0\t0\t97\n") + second),
                      absl::StatusCode::kInvalidArgument, "line 2"))
        << second;
  }
}

}  // namespace
}  // namespace rif::test
