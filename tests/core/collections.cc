// The inputs of the oracle tests.
#include "absl/strings/str_format.h"
#include "tests/core/oracle.h"

namespace rif::test {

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
