// A text of symbols and its suffix array, each no wider than it has to be.
#ifndef RIF_CORE_CONSTRUCT_SORTING_SORTED_TEXT_H_
#define RIF_CORE_CONSTRUCT_SORTING_SORTED_TEXT_H_

#include <cstdint>
#include <string_view>

#include "core/base/large_vector.h"
#include "core/base/prefetch.h"
#include "core/tables/alphabet.h"

namespace rif {

class SortedText {
 public:
  explicit SortedText(const Alphabet& alphabet)
      : alphabet_(alphabet), wide_(alphabet.size() > 256) {}

  static uint64_t Memory(uint64_t size) { return size * (NeedsWideOrder(size) ? 9 : 5); }

  void Append(uint16_t symbol);
  void Append(std::string_view bytes);
  // The text must end with its only terminator.
  void Sort();

  uint64_t size() const { return wide_ ? wide_symbols_.size() : symbols_.size(); }
  uint16_t operator[](uint64_t position) const {
    return wide_ ? wide_symbols_[position] : symbols_[position];
  }
  void Prefetch(uint64_t position) const {
    if (!wide_) PrefetchLine(symbols_.data() + position);
  }
  // After Sort.
  uint64_t SuffixAt(uint64_t rank) const {
    return order_.empty() ? wide_order_[rank] : order_[rank];
  }

 private:
  static bool NeedsWideOrder(uint64_t size) { return size >= uint64_t{1} << 31; }
  template <typename Index>
  void SortInto(LargeVector<Index>& order) const;

  const Alphabet& alphabet_;
  const bool wide_;
  LargeVector<uint8_t> symbols_;
  LargeVector<uint16_t> wide_symbols_;
  LargeVector<uint32_t> order_;
  LargeVector<uint64_t> wide_order_;
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SORTING_SORTED_TEXT_H_
