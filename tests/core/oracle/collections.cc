// The inputs of the oracle tests.
#include <cstdlib>

#include "absl/strings/str_format.h"
#include "tests/core/oracle/oracle.h"

namespace rif::test {

Strides StridesUnderTest() {
  return std::getenv("RIF_TEST_WITHOUT_STRIDES") == nullptr ? Strides::kAlways : Strides::kNever;
}

std::string RandomText(std::mt19937_64& random, size_t length, std::string_view letters) {
  std::string text(length, ' ');
  for (char& letter : text) letter = letters[random() % letters.size()];
  return text;
}

Documents RelatedDocuments(std::mt19937_64& random, size_t count, size_t length,
                           std::string_view letters) {
  Documents documents = {RandomText(random, length, letters)};
  while (documents.size() < count) {
    std::string text = documents[random() % 2 == 0 ? 0 : random() % documents.size()];
    for (size_t edits = random() % 4; edits > 0; --edits) {
      const size_t at = random() % (text.size() + 1);
      const size_t removed = random() % 3;
      text.replace(at, removed, RandomText(random, random() % 3, letters));
    }
    if (random() % 6 == 0) text.erase(0, random() % (text.size() + 1));
    if (random() % 6 == 0) text.resize(random() % (text.size() + 1));
    documents.push_back(random() % 20 == 0 ? "" : text);
  }
  return documents;
}

Documents DeepCollection(std::mt19937_64& random, size_t count, size_t length) {
  Documents lineages = {RandomText(random, length, "ACGT")};
  const size_t weak_spots[] = {length / 5, length / 2, length - length / 4};
  Documents genomes;
  while (genomes.size() < count) {
    std::string genome = lineages[random() % lineages.size()];
    if (random() % 3 == 0) genome[random() % length] = "ACGTACGTACGT-_"[random() % 14];
    if (random() % 100 == 0) lineages.push_back(genome);
    for (const size_t spot : weak_spots) {
      const size_t gap = random() % 8 == 0 ? random() % 40 : 0;
      genome.replace(spot - random() % 20, gap, gap, 'N');
    }
    if (random() % 50 == 0) genome.erase(random() % length, random() % 7);
    genomes.push_back(genome.substr(random() % 8, genome.size() - random() % 16));
  }
  return genomes;
}

std::vector<std::string> Reads(std::mt19937_64& random, const Documents& documents, size_t count,
                               size_t longest) {
  std::vector<std::string> reads;
  while (reads.size() < count) {
    const std::string& source = documents[random() % documents.size()];
    std::string read = source.substr(random() % (source.size() + 1), 1 + random() % longest);
    if (read.empty()) continue;
    for (size_t errors = random() % 5 / 2; errors > 0; --errors)
      read[random() % read.size()] = source[random() % source.size()];
    reads.push_back(random() % 2 == 0 ? read : OtherStrand(read));
  }
  return reads;
}

std::string OtherStrand(std::string_view text) {
  std::string other(text.rbegin(), text.rend());
  for (char& base : other) {
    const size_t code = std::string_view("ACGT").find(base);
    if (code != std::string_view::npos) base = "TGCA"[code];
  }
  return other;
}

std::string AllBytes() {
  std::string bytes;
  for (int byte = 0; byte < 256; ++byte) bytes += static_cast<char>(byte);
  return bytes;
}

std::string FibonacciWord(size_t length) {
  std::string word = "AC";
  for (size_t previous = 1; word.size() < length;)
    word += word.substr(0, std::exchange(previous, word.size()));
  return word.substr(0, length);
}

std::string WriteDocuments(const Scratch& scratch, const Documents& documents, InputFormat format,
                           size_t first_number) {
  const std::string name = absl::StrFormat("input%d", first_number);
  std::string content;
  for (size_t i = 0; i < documents.size(); ++i) {
    const std::string title = absl::StrFormat("d%06d", first_number + i);
    if (format == InputFormat::kFiles)
      scratch.Write(absl::StrFormat("%s/%s", name, title), documents[i]);
    if (format == InputFormat::kFasta) content += absl::StrFormat(">%s\n", title);
    content += documents[i] + "\n";
  }
  return format == InputFormat::kFiles ? scratch.Path(name) : scratch.Write(name, content);
}

}  // namespace rif::test
