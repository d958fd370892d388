// A collection as a sequence of phrases from a dictionary: the prefix-free parse.
//
// The text is cut wherever a short window of it has a rare hash. That depends on nothing else, so
// copies of a passage are cut alike and share their phrases. With the cuts at "TT", both of
// "GATTACATTG" and "CATTACATTC" have the phrase "TTACATT". Phrases overlap by that window.
#ifndef RIF_CORE_CONSTRUCT_PARSE_PARSE_H_
#define RIF_CORE_CONSTRUCT_PARSE_PARSE_H_

#include <cstdint>
#include <string_view>

#include "core/base/large_vector.h"
#include "core/input/limits.h"

namespace rif {

// A trigger is a separator, the terminator, or a window of bytes with a rare hash. A phrase runs
// from the start of one trigger to the end of the next, and owns what comes before that last one.
// No trigger contains another, so no phrase's suffix that has an owned symbol is a prefix of
// another.
struct Phrase {
  enum class Ending : uint8_t { kTerminator, kSeparator, kWindow };

  std::string_view bytes;  // Without separators and the terminator.
  bool starts_document = false;
  Ending ending = Ending::kWindow;

  bool operator==(const Phrase&) const = default;
};

struct ParseOptions {
  uint64_t window = 16;  // At most 16.
  uint64_t mean_phrase_length = 100;
  uint64_t batch_bytes = 1 << 21;
  // Both are numbered in 32 bits.
  uint64_t max_phrases = UINT32_MAX - 2;
  uint64_t max_documents = kMaxDocuments;
};

struct Parse {
  struct Entry {
    uint64_t begin;
    uint64_t size : 48;
    bool starts_document;
    Phrase::Ending ending;
  };

  Phrase phrase(uint32_t id) const {
    const Entry& entry = dictionary[id];
    return {
        {dictionary_bytes.data() + entry.begin, entry.size}, entry.starts_document, entry.ending};
  }
  std::string_view OwnedBytes(const Phrase& phrase) const {
    return phrase.bytes.substr(
        0, phrase.bytes.size() - (phrase.ending == Phrase::Ending::kWindow ? window : 0));
  }
  uint64_t dictionary_size() const { return dictionary_bytes.size() + 2 * dictionary.size(); }
  uint64_t bytes() const {
    return dictionary_bytes.size() + sizeof(Entry) * dictionary.size() + 4 * sequence.size();
  }

  uint64_t window = 0;
  uint64_t text_size = 1;  // With the separators and the terminator.
  LargeVector<char> dictionary_bytes;
  LargeVector<Entry> dictionary;
  LargeVector<uint32_t> sequence;  // In text order, once the parser has finished.
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_PARSE_PARSE_H_
