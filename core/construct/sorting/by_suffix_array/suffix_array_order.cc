#include <algorithm>

#include "core/base/prefetch.h"
#include "core/construct/sorting/routes.h"
#include "core/construct/sorting/sorted_text.h"

namespace rif {
namespace {

class SuffixArrayOrder : public SuffixOrder {
 public:
  SuffixArrayOrder(Parse parse, const Alphabet& alphabet, BuildContext& context)
      : context_(context), text_(alphabet) {
    for (const uint32_t id : parse.sequence) {
      const Phrase phrase = parse.phrase(id);
      if (phrase.starts_document) text_.Append(kSeparator);
      text_.Append(parse.OwnedBytes(phrase));
    }
    text_.Append(kTerminator);
    parse = {};
    text_.Sort();
  }

  absl::StatusOr<Runs> ComputeRuns() override {
    const auto produce = [&](uint64_t begin, uint64_t end, std::vector<Run>& runs) {
      for (uint64_t rank = begin; rank < end; ++rank) {
        if (rank + 32 < end) text_.Prefetch(text_.SuffixAt(rank + 32));
        const uint64_t position = text_.SuffixAt(rank);
        ExtendRuns(runs,
                   {position == 0 ? kTerminator : text_[position - 1], 1, position, position});
      }
    };
    return CollectRuns(text_.size(), text_.size(), SortedText::Memory(text_.size()), produce,
                       context_);
  }

  std::vector<uint64_t> RanksOf(std::span<const uint64_t> positions) override {
    // A bit for each wanted position, and how many there are before each word of bits.
    struct Word {
      uint64_t bits;
      uint64_t before;
    };
    LargeVector<Word> wanted(text_.size() / 64 + 1);
    for (size_t i = positions.size(); i-- > 0;) {
      Word& word = wanted[positions[i] / 64];
      word = {word.bits | uint64_t{1} << positions[i] % 64, i};
    }
    std::vector<uint64_t> ranks(positions.size());
    context_.pool().ParallelSlices(text_.size(), kRunSlice, [&](size_t begin, size_t end) {
      for (uint64_t rank = begin; rank < end; ++rank) {
        if (rank + 32 < end) PrefetchLine(&wanted[text_.SuffixAt(rank + 32) / 64]);
        const uint64_t position = text_.SuffixAt(rank);
        const Word& word = wanted[position / 64];
        if ((word.bits >> position % 64 & 1) == 0) continue;
        ranks[word.before + std::popcount(word.bits & LowMask(position % 64))] = rank;
      }
    });
    return ranks;
  }

 private:
  BuildContext& context_;
  SortedText text_;
};

}  // namespace

std::unique_ptr<SuffixOrder> OrderBySuffixArray(Parse parse, const Alphabet& alphabet,
                                                BuildContext& context) {
  return std::make_unique<SuffixArrayOrder>(std::move(parse), alphabet, context);
}

uint64_t SuffixArrayMemory(const Parse& parse) {
  return std::max(SortedText::Memory(parse.text_size), parse.bytes() + parse.text_size);
}

}  // namespace rif
