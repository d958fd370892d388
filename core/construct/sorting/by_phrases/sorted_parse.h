// A parse with the suffixes of its dictionary and of its sequence sorted.
#ifndef RIF_CORE_CONSTRUCT_SORTING_BY_PHRASES_SORTED_PARSE_H_
#define RIF_CORE_CONSTRUCT_SORTING_BY_PHRASES_SORTED_PARSE_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/base/packed_array.h"
#include "core/base/prefetch.h"
#include "core/base/thread_pool.h"
#include "core/construct/parse/parse.h"
#include "core/construct/sorting/sorted_text.h"

namespace rif {

// A text suffix starts in some phrase occurrence. It sorts first by the rest of that phrase, its
// "tail", and then by the occurrence's "follower": the rank of the phrase sequence after it.
class SortedParse {
 public:
  // Phrases are numbered by their reversed text, so those that share a tail are consecutive.
  struct Entry {
    uint64_t owned_end;  // In the dictionary's text.
    uint64_t owned;      // How many symbols it owns.
    uint64_t shared;     // How many of the last it shares with the phrase before.
    uint32_t first_occurrence;
    uint32_t occurrences;
    uint32_t least_follower;
    uint32_t greatest_follower;
    uint64_t least_end;  // Where those two followers start in the text.
    uint64_t greatest_end;
  };

  // The phrases [first, end) have the same tail of `depth` owned symbols.
  struct Tail {
    uint32_t first;
    uint32_t end;
    uint64_t depth;
  };

  SortedParse(Parse parse, const Alphabet& alphabet, ThreadPool& pool);

  // The tail at a rank of the dictionary's suffixes. Each distinct tail is at exactly one.
  std::optional<Tail> TailAt(uint64_t rank) const {
    if (rank + 24 < dictionary.size()) {
      PrefetchLine(&phrase_near_[dictionary.SuffixAt(rank + 24) / kNear]);
      dictionary.Prefetch(dictionary.SuffixAt(rank + 12));
      PrefetchLine(&phrases[phrase_near_[dictionary.SuffixAt(rank + 12) / kNear]]);
    }
    const uint64_t position = dictionary.SuffixAt(rank);
    uint32_t first = phrase_near_[position / kNear];
    while (first + 1 < phrases.size() && phrases[first].owned_end <= position) ++first;
    const Entry& phrase = phrases[first];
    const uint64_t depth = phrase.owned_end - position;
    if (depth > phrase.owned || depth <= phrase.shared) return std::nullopt;
    uint32_t end = first + 1;
    while (end < phrases.size() && phrases[end].shared >= depth) ++end;
    return Tail{first, end, depth};
  }

  std::span<const uint32_t> Followers(const Entry& phrase) const {
    return {&followers[phrase.first_occurrence], phrase.occurrences};
  }
  uint64_t StartOf(uint32_t follower) const { return starts[sequence_order[follower]]; }
  uint16_t LastOwnedSymbol(uint32_t phrase) const {
    return dictionary[phrases[phrase].owned_end - 1];
  }

  uint64_t text_size;
  SortedText dictionary;
  LargeVector<Entry> phrases;
  LargeVector<uint32_t> sequence;        // Phrase numbers, and one more entry for the terminator.
  PackedVector starts;                   // The text position of each entry of the sequence.
  LargeVector<uint32_t> sequence_order;  // Its suffix array.
  LargeVector<uint32_t> followers;       // Of each phrase's occurrences, ascending.
  LargeVector<uint16_t> symbols_before;  // The symbol before each of those occurrences.

 private:
  static constexpr uint64_t kNear = 64;

  // Returns the number of each of the parser's phrase ids.
  std::vector<uint32_t> LayOutDictionary(const Parse& parse);
  void SortSequence(const Parse& parse, std::span<const uint32_t> numbers);
  void ListOccurrences();

  LargeVector<uint32_t> phrase_near_;  // At most the phrase of every kNear-th dictionary position.
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SORTING_BY_PHRASES_SORTED_PARSE_H_
