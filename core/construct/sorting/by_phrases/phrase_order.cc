// Reads the BWT off a sorted parse. This is the prefix-free parsing of Boucher et al., with the
// samples of Kuhnle et al., "Efficient construction of a complete index for pan-genomics read
// alignment" (2020).
//
// Every suffix of the text begins with a *tail*, which is the rest of the phrase that it starts in.
// No tail is a prefix of another, so the suffixes sort by their tails first. Those with the same
// tail sort by their *followers* (sorted_parse.h). The BWT is therefore the tails in order, each
// with the symbols before its occurrences. There are three cases:
//
//   one symbol     All phrases with the tail have the same symbol before it. The occurrences are
//                  one run, however many they are, and only the first and the last are looked at.
//   mixed          The phrases differ there, so their lists of followers are merged.
//   whole phrase   The symbol before lies in the previous phrase, and is stored for each
//   occurrence.
//
// The first case is by far the commonest, so the cost follows the dictionary and the runs.
#include <algorithm>
#include <numeric>

#include "core/base/check.h"
#include "core/base/sort.h"
#include "core/construct/sorting/by_phrases/sorted_parse.h"
#include "core/construct/sorting/routes.h"

namespace rif {
namespace {

class PhraseOrder : public SuffixOrder {
 public:
  PhraseOrder(Parse parse, const Alphabet& alphabet, BuildContext& context)
      : context_(context),
        memory_(PhraseOrderMemory(parse)),
        parse_(std::move(parse), alphabet, context.pool()),
        slice_ranks_(parse_.dictionary.size() / kRunSlice + 2) {}

  absl::StatusOr<Runs> ComputeRuns() override {
    const auto produce = [&](uint64_t begin, uint64_t end, std::vector<Run>& runs) {
      if (begin == 0) {
        // The terminator's suffix is the least, and no phrase owns it.
        const uint32_t last_phrase = parse_.sequence[parse_.sequence.size() - 2];
        runs.push_back(
            {parse_.LastOwnedSymbol(last_phrase), 1, parse_.text_size - 1, parse_.text_size - 1});
      }
      for (uint64_t rank = begin; rank < end; ++rank) {
        if (const auto tail = parse_.TailAt(rank)) AddTail(*tail, runs);
      }
      uint64_t suffixes = 0;
      for (const Run& run : runs) suffixes += run.length;
      slice_ranks_[begin / kRunSlice + 1] = suffixes;
    };
    auto runs = CollectRuns(parse_.text_size, parse_.dictionary.size(), memory_, produce, context_);
    std::partial_sum(slice_ranks_.begin(), slice_ranks_.end(), slice_ranks_.begin());
    RIF_DCHECK(!runs.ok() || slice_ranks_.back() == parse_.text_size);
    slice_ranks_[0] = 1;  // The terminator's suffix comes before the first tail.
    return runs;
  }

  // Goes through the tails once more, and stops at those in which a wanted position starts.
  std::vector<uint64_t> RanksOf(std::span<const uint64_t> positions) override {
    const LargeVector<Request> requests = PlaceRequests(positions);
    std::vector<bool> requested(parse_.dictionary.size());
    for (const Request& request : requests) requested[request.place] = true;
    std::vector<uint64_t> ranks(positions.size());
    context_.pool().ParallelSlices(
        parse_.dictionary.size(), kRunSlice, [&](size_t begin, size_t end) {
          uint64_t tail_rank = slice_ranks_[begin / kRunSlice];
          std::vector<Request> own;
          for (uint64_t rank = begin; rank < end; ++rank) {
            const auto tail = parse_.TailAt(rank);
            if (!tail) continue;
            own.clear();
            uint64_t suffixes = 0;
            for (const Entry& phrase : PhrasesOf(*tail)) {
              suffixes += phrase.occurrences;
              const uint64_t place = phrase.owned_end - tail->depth;
              if (!requested[place]) continue;
              own.insert(own.end(), std::ranges::lower_bound(requests, place, {}, &Request::place),
                         std::ranges::upper_bound(requests, place, {}, &Request::place));
            }
            if (!own.empty()) Answer(*tail, tail_rank, own, ranks);
            tail_rank += suffixes;
          }
        });
    return ranks;
  }

 private:
  using Entry = SortedParse::Entry;
  using Tail = SortedParse::Tail;

  // A text position whose rank is wanted.
  struct Request {
    uint64_t place;  // Of its tail, in the dictionary.
    uint32_t follower;
    uint64_t index;  // Among the positions.
  };

  std::span<const Entry> PhrasesOf(const Tail& tail) const {
    return {&parse_.phrases[tail.first], tail.end - tail.first};
  }
  uint16_t SymbolBefore(const Entry& phrase, const Tail& tail) const {
    return parse_.dictionary[phrase.owned_end - tail.depth - 1];
  }

  void AddTail(const Tail& tail, std::vector<Run>& runs) const {
    const std::span<const Entry> phrases = PhrasesOf(tail);
    RIF_DCHECK(phrases[0].owned > tail.depth || phrases.size() == 1);
    if (phrases[0].owned == tail.depth) return AddWholePhrase(phrases[0], runs);
    const Entry* least = phrases.data();
    const Entry* greatest = least;
    uint64_t length = least->occurrences;
    for (const Entry& phrase : phrases.subspan(1)) {
      RIF_DCHECK(phrase.shared >= tail.depth);
      // Neighbours that share just the tail differ in the symbol before it.
      if (phrase.shared == tail.depth) return AddMixedTail(tail, runs);
      RIF_DCHECK(SymbolBefore(phrase, tail) == SymbolBefore(phrases[0], tail));
      length += phrase.occurrences;
      if (phrase.least_follower < least->least_follower) least = &phrase;
      if (phrase.greatest_follower > greatest->greatest_follower) greatest = &phrase;
    }
    ExtendRuns(runs, {SymbolBefore(phrases[0], tail), length, least->least_end - tail.depth,
                      greatest->greatest_end - tail.depth});
  }

  // Adds runs that have followers in place of their two samples. A suffix starts `depth` symbols
  // before its follower does.
  void AddByFollowers(std::span<const Run> found, uint64_t depth, std::vector<Run>& runs) const {
    for (const Run& run : found) {
      ExtendRuns(runs, {run.symbol, run.length, parse_.StartOf(run.first) - depth,
                        parse_.StartOf(run.last) - depth});
    }
  }

  // A whole phrase is the tail of no other, and each occurrence has its own symbol before it.
  void AddWholePhrase(const Entry& phrase, std::vector<Run>& runs) const {
    std::vector<Run> found;
    const uint16_t* symbol = &parse_.symbols_before[phrase.first_occurrence];
    for (const uint32_t follower : parse_.Followers(phrase))
      ExtendRuns(found, {*symbol++, 1, follower, follower});
    AddByFollowers(found, phrase.owned, runs);
  }

  // Merges the phrases' followers. Each turn takes all of one phrase's that come before any
  // other's, since they are one run.
  void AddMixedTail(const Tail& tail, std::vector<Run>& runs) const {
    struct List {
      std::span<const uint32_t> rest;
      uint16_t symbol;
    };
    std::vector<List> heap;
    for (const Entry& phrase : PhrasesOf(tail))
      heap.push_back({parse_.Followers(phrase), SymbolBefore(phrase, tail)});
    const auto later = [](const List& left, const List& right) {
      return left.rest[0] > right.rest[0];
    };
    std::ranges::make_heap(heap, later);
    std::vector<Run> found;
    while (!heap.empty()) {
      std::ranges::pop_heap(heap, later);
      List& list = heap.back();
      const size_t taken =
          heap.size() == 1 ? list.rest.size() : CountBelow(list.rest, heap[0].rest[0]);
      RIF_DCHECK(taken > 0);
      ExtendRuns(found, {list.symbol, taken, list.rest[0], list.rest[taken - 1]});
      list.rest = list.rest.subspan(taken);
      if (list.rest.empty()) {
        heap.pop_back();
      } else {
        std::ranges::push_heap(heap, later);
      }
    }
    AddByFollowers(found, tail.depth, runs);
  }

  // An exponential search, so its time follows the logarithm of the answer.
  static size_t CountBelow(std::span<const uint32_t> ascending, uint32_t bound) {
    size_t reach = 1;
    while (reach < ascending.size() && ascending[reach] < bound) reach *= 2;
    const auto near = ascending.first(std::min(reach, ascending.size()));
    return std::ranges::lower_bound(near, bound) - near.begin();
  }

  // Takes ascending positions, and orders their requests by place. The terminator's position gets
  // none, since its rank is 0.
  LargeVector<Request> PlaceRequests(std::span<const uint64_t> positions) const {
    RIF_DCHECK(std::ranges::is_sorted(positions));
    const size_t entries = parse_.sequence.size();
    std::vector<Request> requests;
    std::vector<uint32_t> afters;  // For each request, the next entry of the phrase sequence.
    std::vector<bool> wanted(entries);
    size_t after = 0;
    for (const uint64_t position : positions) {
      while (after < entries && parse_.starts[after] <= position) ++after;
      if (after == entries) break;
      const uint64_t depth = parse_.starts[after] - position;
      requests.push_back(
          {parse_.phrases[parse_.sequence[after - 1]].owned_end - depth, 0, requests.size()});
      afters.push_back(after);
      wanted[after] = true;
    }
    // A follower is a rank, and the inverse suffix array is not kept, so one scan finds them all.
    context_.pool().ParallelSlices(entries, kRunSlice, [&](size_t begin, size_t end) {
      for (size_t follower = begin; follower < end; ++follower) {
        if (!wanted[parse_.sequence_order[follower]]) continue;
        const auto [first, last] =
            std::equal_range(afters.begin(), afters.end(), parse_.sequence_order[follower]);
        for (auto found = first; found != last; ++found)
          requests[found - afters.begin()].follower = follower;
      }
    });
    return GenerateSorted<Request>(
        requests.size(), parse_.dictionary.size(), [&](size_t i, auto emit) { emit(requests[i]); },
        [](const Request& request) { return request.place; }, context_.pool());
  }

  // A request's rank is the tail's, plus the number of the tail's followers below its own.
  void Answer(const Tail& tail, uint64_t tail_rank, std::vector<Request>& requests,
              std::vector<uint64_t>& ranks) const {
    std::ranges::sort(requests, {}, &Request::follower);
    std::vector<uint64_t> between(requests.size());
    for (const Entry& phrase : PhrasesOf(tail)) {
      for (std::span<const uint32_t> rest = parse_.Followers(phrase); !rest.empty();) {
        const auto next = std::ranges::upper_bound(requests, rest[0], {}, &Request::follower);
        if (next == requests.end()) break;
        const size_t below = CountBelow(rest, next->follower);
        between[next - requests.begin()] += below;
        rest = rest.subspan(below);
      }
    }
    for (size_t i = 0; i < requests.size(); ++i) ranks[requests[i].index] = tail_rank += between[i];
  }

  BuildContext& context_;
  const uint64_t memory_;
  const SortedParse parse_;
  // The rank of the first tail in each slice of the dictionary's suffixes.
  std::vector<uint64_t> slice_ranks_;
};

}  // namespace

std::unique_ptr<SuffixOrder> OrderByPhrases(Parse parse, const Alphabet& alphabet,
                                            BuildContext& context) {
  return std::make_unique<PhraseOrder>(std::move(parse), alphabet, context);
}

uint64_t PhraseOrderMemory(const Parse& parse) {
  return parse.bytes() + SortedText::Memory(parse.dictionary_size()) +
         (sizeof(SortedParse::Entry) + 18) * parse.dictionary.size() + 15 * parse.sequence.size();
}

}  // namespace rif
