// Suffix sorting over large alphabets by induction (SA-IS), which libdivsufsort does not offer.
#ifndef RIF_CORE_CONSTRUCT_SORTING_INDUCED_SORT_H_
#define RIF_CORE_CONSTRUCT_SORTING_INDUCED_SORT_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "core/base/large_vector.h"
#include "core/base/prefetch.h"

namespace rif {

// A suffix is "rising" if it is less than the next, and a "valley" if it rises and the one before
// does not. The order of the valleys implies that of all the others.
template <typename Symbol, typename Index>
class InducedSorter {
 public:
  // `text` ends with its only 0, and its symbols are below `symbols`. `order` is as long as it.
  static void Sort(std::span<const Symbol> text, size_t symbols, std::span<Index> order) {
    if (text.size() == 1) {
      order[0] = 0;
    } else {
      InducedSorter(text, symbols, order).Run();
    }
  }

 private:
  static constexpr Index kEmpty = ~Index{0};
  static constexpr size_t kAhead = 24;

  InducedSorter(std::span<const Symbol> text, size_t symbols, std::span<Index> order)
      : text_(text),
        order_(order),
        rising_(text.size() / 64 + 1),
        bounds_(symbols + 1),
        next_(symbols) {
    bool rising = true;
    for (size_t i = text.size(); i-- > 0;) {
      if (i + 1 < text.size()) rising = text[i] < text[i + 1] + static_cast<size_t>(rising);
      rising_[i / 64] |= static_cast<uint64_t>(rising) << i % 64;
      ++bounds_[text[i] + size_t{1}];
    }
    for (size_t symbol = 0; symbol < symbols; ++symbol) bounds_[symbol + 1] += bounds_[symbol];
  }

  bool Rising(size_t i) const { return (rising_[i / 64] >> i % 64 & 1) != 0; }
  bool Valley(size_t i) const { return i > 0 && Rising(i) && !Rising(i - 1); }
  void PointAtBucketEnds() { std::copy(bounds_.begin() + 1, bounds_.end(), next_.begin()); }

  void Run() {
    const size_t size = text_.size();
    std::ranges::fill(order_, kEmpty);
    PointAtBucketEnds();
    for (size_t i = 1; i < size; ++i) {
      if (Valley(i)) order_[--next_[text_[i]]] = i;
    }
    Induce();

    size_t valleys = 0;
    for (const Index suffix : order_) {
      if (Valley(suffix)) order_[valleys++] = suffix;
    }
    const std::span<Index> sorted = order_.first(valleys);
    const std::span<Index> reduced = order_.last(valleys);
    const size_t names = NameValleys(valleys);
    if (names < valleys) {
      InducedSorter<Index, Index>::Sort(reduced, names, sorted);
    } else {
      for (size_t i = 0; i < valleys; ++i) sorted[reduced[i]] = i;
    }
    for (size_t i = 1, found = 0; i < size; ++i) {
      if (Valley(i)) reduced[found++] = i;
    }
    for (Index& entry : sorted) entry = reduced[entry];

    std::ranges::fill(order_.subspan(valleys), kEmpty);
    PointAtBucketEnds();
    for (size_t i = valleys; i-- > 0;) {
      const Index suffix = std::exchange(order_[i], kEmpty);
      order_[--next_[text_[suffix]]] = suffix;
    }
    Induce();
  }

  void PrefetchSymbol(size_t rank) const {
    if (rank < order_.size() && order_[rank] != kEmpty) PrefetchLine(&text_[order_[rank]]);
  }

  void Induce() {
    std::copy(bounds_.begin(), bounds_.end() - 1, next_.begin());
    for (size_t rank = 0; rank < order_.size(); ++rank) {
      PrefetchSymbol(rank + kAhead);
      const Index suffix = order_[rank];
      // Only valleys and falling suffixes are placed so far, so the symbols alone tell.
      if (suffix != kEmpty && suffix > 0 && text_[suffix - 1] >= text_[suffix]) {
        order_[next_[text_[suffix - 1]]++] = suffix - 1;
      }
    }
    PointAtBucketEnds();
    for (size_t rank = order_.size(); rank-- > 1;) {
      PrefetchSymbol(rank - kAhead);
      const Index suffix = order_[rank];
      if (suffix == 0) continue;
      const Symbol before = text_[suffix - 1];
      // A suffix rises if it lies in the part of its bucket that this pass has filled.
      if (before < text_[suffix] || (before == text_[suffix] && rank >= next_[before])) {
        order_[--next_[before]] = suffix - 1;
      }
    }
  }

  // Numbers the distinct stretches from valley to valley, which lead `order_` in sorted order.
  // Leaves their numbers in text order at its end, and returns how many differ.
  size_t NameValleys(size_t valleys) {
    std::ranges::fill(order_.subspan(valleys), kEmpty);
    size_t names = 0;
    for (size_t i = 0; i < valleys; ++i) {
      if (i + kAhead < valleys) PrefetchSymbol(i + kAhead);
      if (i == 0 || !SameStretch(order_[i - 1], order_[i])) ++names;
      order_[valleys + order_[i] / 2] = names - 1;
    }
    for (size_t from = order_.size(), to = from; from-- > valleys;) {
      if (order_[from] != kEmpty) order_[--to] = order_[from];
    }
    return names;
  }

  bool SameStretch(size_t left, size_t right) const {
    for (size_t i = 0; text_[left + i] == text_[right + i]; ++i) {
      if (i > 0 && (Valley(left + i) || Valley(right + i)))
        return Valley(left + i) && Valley(right + i);
    }
    return false;
  }

  const std::span<const Symbol> text_;
  const std::span<Index> order_;
  LargeVector<uint64_t> rising_;
  LargeVector<Index> bounds_;
  LargeVector<Index> next_;
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SORTING_INDUCED_SORT_H_
