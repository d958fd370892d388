#include "core/construct/sorting/sorted_text.h"

#include <divsufsort.h>
#include <divsufsort64.h>

#include <new>

#include "core/construct/sorting/induced_sort.h"

namespace rif {

void SortedText::Append(uint16_t symbol) {
  if (wide_) {
    wide_symbols_.push_back(symbol);
  } else {
    symbols_.push_back(symbol);
  }
}

void SortedText::Append(std::string_view bytes) {
  const auto append_to = [&](auto& symbols) {
    symbols.Grow(symbols.size() + bytes.size());
    auto* next = symbols.end() - bytes.size();
    for (const char byte : bytes) *next++ = alphabet_.SymbolOf(byte);
  };
  if (wide_) {
    append_to(wide_symbols_);
  } else {
    append_to(symbols_);
  }
}

template <typename Index>
void SortedText::SortInto(LargeVector<Index>& order) const {
  order.Grow(size());
  if (wide_) return InducedSorter<uint16_t, Index>::Sort(wide_symbols_, alphabet_.size(), order);
  const saint_t failed =
      sizeof(Index) == sizeof(saidx_t)
          ? divsufsort(symbols_.data(), reinterpret_cast<saidx_t*>(order.data()), size())
          : divsufsort64(symbols_.data(), reinterpret_cast<saidx64_t*>(order.data()), size());
  if (failed != 0) throw std::bad_alloc();  // Its only failure, given valid arguments.
}

void SortedText::Sort() {
  if (NeedsWideOrder(size())) {
    SortInto(wide_order_);
  } else {
    SortInto(order_);
  }
}

}  // namespace rif
