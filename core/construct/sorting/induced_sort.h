// Suffix sorting over large alphabets by induction (SA-IS), which libdivsufsort does not offer.
#ifndef RIF_CORE_CONSTRUCT_SORTING_INDUCED_SORT_H_
#define RIF_CORE_CONSTRUCT_SORTING_INDUCED_SORT_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "core/base/check.h"
#include "core/base/large_vector.h"
#include "core/base/prefetch.h"

namespace rif {

// It follows Nong, Zhang and Chan, "Two efficient algorithms for linear time suffix array
// construction" (2011). A suffix is *S-type* if it is smaller than the next, and *L-type*
// otherwise. An *LMS* suffix is an S-type one that follows an L-type one. Once the LMS suffixes are
// in order, two scans *induce* the order of all others. To get them in order, the same two scans
// first sort the substrings from one LMS suffix to the next, and a recursion sorts the text of
// their names.
template <typename Symbol, typename Index>
class InducedSorter {
 public:
  // `text` ends with its only 0, and its symbols are below `symbols`. `order` is as long as it.
  static void Sort(std::span<const Symbol> text, size_t symbols, std::span<Index> order) {
    RIF_DCHECK(order.size() == text.size() && std::ranges::find(text, 0) == text.end() - 1);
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
        s_type_(text.size() / 64 + 1),
        bounds_(symbols + 1),
        next_(symbols) {
    bool s_type = true;
    for (size_t i = text.size(); i-- > 0;) {
      if (i + 1 < text.size()) s_type = text[i] < text[i + 1] + static_cast<size_t>(s_type);
      s_type_[i / 64] |= static_cast<uint64_t>(s_type) << i % 64;
      ++bounds_[text[i] + size_t{1}];
    }
    for (size_t symbol = 0; symbol < symbols; ++symbol) bounds_[symbol + 1] += bounds_[symbol];
  }

  bool IsSType(size_t i) const { return (s_type_[i / 64] >> i % 64 & 1) != 0; }
  bool IsLms(size_t i) const { return i > 0 && IsSType(i) && !IsSType(i - 1); }
  void PointAtBucketEnds() { std::copy(bounds_.begin() + 1, bounds_.end(), next_.begin()); }

  void Run() {
    const size_t size = text_.size();
    std::ranges::fill(order_, kEmpty);
    PointAtBucketEnds();
    for (size_t i = 1; i < size; ++i) {
      if (IsLms(i)) order_[--next_[text_[i]]] = i;
    }
    Induce();

    size_t lms_count = 0;
    for (const Index suffix : order_) {
      if (IsLms(suffix)) order_[lms_count++] = suffix;
    }
    // No two LMS suffixes are neighbours, so their names fit beside them.
    RIF_DCHECK(2 * lms_count <= size);
    const std::span<Index> sorted = order_.first(lms_count);
    const std::span<Index> reduced = order_.last(lms_count);
    const size_t names = NameLmsSubstrings(lms_count);
    if (names < lms_count) {
      InducedSorter<Index, Index>::Sort(reduced, names, sorted);
    } else {
      for (size_t i = 0; i < lms_count; ++i) sorted[reduced[i]] = i;
    }
    for (size_t i = 1, found = 0; i < size; ++i) {
      if (IsLms(i)) reduced[found++] = i;
    }
    for (Index& entry : sorted) entry = reduced[entry];

    std::ranges::fill(order_.subspan(lms_count), kEmpty);
    PointAtBucketEnds();
    for (size_t i = lms_count; i-- > 0;) {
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
      // Only LMS and L-type suffixes are placed so far, so the symbols alone tell.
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
      // A suffix is S-type if it lies in the part of its bucket that this pass has filled.
      if (before < text_[suffix] || (before == text_[suffix] && rank >= next_[before])) {
        order_[--next_[before]] = suffix - 1;
      }
    }
  }

  // Numbers the distinct LMS substrings, which lead `order_` in sorted order.
  // Leaves their numbers in text order at its end, and returns how many differ.
  size_t NameLmsSubstrings(size_t lms_count) {
    std::ranges::fill(order_.subspan(lms_count), kEmpty);
    size_t names = 0;
    for (size_t i = 0; i < lms_count; ++i) {
      if (i + kAhead < lms_count) PrefetchSymbol(i + kAhead);
      if (i == 0 || !SameLmsSubstring(order_[i - 1], order_[i])) ++names;
      order_[lms_count + order_[i] / 2] = names - 1;
    }
    for (size_t from = order_.size(), to = from; from-- > lms_count;) {
      if (order_[from] != kEmpty) order_[--to] = order_[from];
    }
    return names;
  }

  bool SameLmsSubstring(size_t left, size_t right) const {
    for (size_t i = 0; text_[left + i] == text_[right + i]; ++i) {
      if (i > 0 && (IsLms(left + i) || IsLms(right + i)))
        return IsLms(left + i) && IsLms(right + i);
    }
    return false;
  }

  const std::span<const Symbol> text_;
  const std::span<Index> order_;
  LargeVector<uint64_t> s_type_;
  LargeVector<Index> bounds_;
  LargeVector<Index> next_;
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SORTING_INDUCED_SORT_H_
