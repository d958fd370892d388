#include "core/construct/sorting/by_phrases/sorted_parse.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "core/base/prefetch.h"
#include "core/construct/sorting/induced_sort.h"

namespace rif {
namespace {

size_t CommonSuffixLength(std::string_view left, std::string_view right) {
  return std::mismatch(left.rbegin(), left.rend(), right.rbegin(), right.rend()).first -
         left.rbegin();
}

// Any order will do that keeps phrases with a common suffix together.
bool LessByEnding(const Phrase& left, const Phrase& right) {
  if (left.ending != right.ending) return left.ending < right.ending;
  const size_t common = CommonSuffixLength(left.bytes, right.bytes);
  if (common < left.bytes.size() && common < right.bytes.size()) {
    return left.bytes.rbegin()[common] < right.bytes.rbegin()[common];
  }
  return std::pair(left.bytes.size(), left.starts_document) <
         std::pair(right.bytes.size(), right.starts_document);
}

bool LessBySymbols(const Phrase& left, const Phrase& right) {
  return std::tuple(!left.starts_document, left.bytes, left.ending) <
         std::tuple(!right.starts_document, right.bytes, right.ending);
}

std::vector<uint32_t> SortPhraseIds(const Parse& parse,
                                    bool (*less)(const Phrase&, const Phrase&)) {
  std::vector<uint32_t> ids(parse.dictionary.size());
  std::iota(ids.begin(), ids.end(), 0);
  std::ranges::sort(ids, less, [&](uint32_t id) { return parse.phrase(id); });
  return ids;
}

}  // namespace

SortedParse::SortedParse(Parse parse, const Alphabet& alphabet, ThreadPool& pool)
    : text_size(parse.text_size), dictionary(alphabet), sequence(std::move(parse.sequence)) {
  const std::vector<uint32_t> numbers = LayOutDictionary(parse);
  pool.ParallelFor(2, [&](size_t task) {
    if (task == 0) return dictionary.Sort();
    SortSequence(parse, numbers);
    ListOccurrences();
  });
}

std::vector<uint32_t> SortedParse::LayOutDictionary(const Parse& parse) {
  std::vector<uint32_t> numbers(parse.dictionary.size());
  // The one phrase with the terminator comes first here, but the sorter wants that symbol last.
  std::vector<uint32_t> ids = SortPhraseIds(parse, LessByEnding);
  std::rotate(ids.begin(), ids.begin() + 1, ids.end());
  Phrase previous = {"", false, Phrase::Ending::kTerminator};
  for (const uint32_t id : ids) {
    const Phrase phrase = parse.phrase(id);
    const uint64_t unowned = phrase.bytes.size() - parse.OwnedBytes(phrase).size();
    const uint64_t common =
        phrase.ending == previous.ending ? CommonSuffixLength(phrase.bytes, previous.bytes) : 0;
    Entry entry = {};
    entry.owned = phrase.starts_document + phrase.bytes.size() - unowned;
    entry.owned_end = dictionary.size() + entry.owned;
    entry.shared = common - std::min(common, unowned);
    if (phrase.starts_document) dictionary.Append(kSeparator);
    dictionary.Append(phrase.bytes);
    if (phrase.ending != Phrase::Ending::kWindow) {
      dictionary.Append(phrase.ending == Phrase::Ending::kSeparator ? kSeparator : kTerminator);
    }
    numbers[id] = phrases.size();
    while (phrase_near_.size() * kNear < dictionary.size()) phrase_near_.push_back(numbers[id]);
    phrases.push_back(entry);
    previous = phrase;
  }
  return numbers;
}

void SortedParse::SortSequence(const Parse& parse, std::span<const uint32_t> numbers) {
  std::vector<uint32_t> ids = SortPhraseIds(parse, LessBySymbols);
  std::vector<uint32_t> ranks(ids.size());
  for (uint32_t rank = 0; rank < ids.size(); ++rank) ranks[ids[rank]] = rank + 1;
  for (uint32_t& entry : sequence) entry = ranks[entry];
  sequence.push_back(0);
  sequence_order.Grow(sequence.size());
  InducedSorter<uint32_t, uint32_t>::Sort(sequence, ids.size() + 1, sequence_order);

  for (uint32_t& id : ids) id = numbers[id];
  starts = PackedVector(sequence.size(), BitsFor(text_size));
  uint64_t position = 0;
  for (size_t i = 0; i + 1 < sequence.size(); ++i) {
    sequence[i] = ids[sequence[i] - 1];
    ++phrases[sequence[i]].occurrences;
    starts.Set(i + 1, position += phrases[sequence[i]].owned);
  }
}

void SortedParse::ListOccurrences() {
  std::vector<uint32_t> next(phrases.size());
  std::vector<uint16_t> last_symbols(phrases.size());
  uint32_t total = 0;
  for (uint32_t number = 0; number < phrases.size(); ++number) {
    next[number] = phrases[number].first_occurrence = total;
    total += phrases[number].occurrences;
    last_symbols[number] = LastOwnedSymbol(number);
  }
  followers.Grow(total);
  symbols_before.Grow(total);
  for (uint32_t follower = 0; follower <= total; ++follower) {
    if (total - follower > 16) PrefetchLine(&sequence[sequence_order[follower + 16]]);
    const uint32_t after = sequence_order[follower];
    if (after == 0) continue;
    const uint32_t place = next[sequence[after - 1]]++;
    followers[place] = follower;
    symbols_before[place] = after == 1 ? kTerminator : last_symbols[sequence[after - 2]];
  }
  for (Entry& phrase : phrases) {
    phrase.least_follower = Followers(phrase).front();
    phrase.greatest_follower = Followers(phrase).back();
    phrase.least_end = StartOf(phrase.least_follower);
    phrase.greatest_end = StartOf(phrase.greatest_follower);
  }
}

}  // namespace rif
