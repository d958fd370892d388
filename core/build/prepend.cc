#include "core/build/prepend.h"

#include "core/base/prefetch.h"
#include "core/base/sort.h"
#include "core/build/induced_sort.h"
#include "core/build/lf_tables.h"
#include "core/query/alphabet.h"
#include "core/query/kernel.h"

namespace rif {
namespace {

// An old suffix next to a new one. A null row means that there is none.
struct Neighbour {
  MoveTable::Cursor cursor;
  uint64_t position = 0;
};

// Follows the two neighbours of a suffix as symbols are put in front of it.
class NeighbourSearch {
 public:
  NeighbourSearch(const LfTables& tables, uint64_t symbols, uint64_t final_size)
      : tables_(tables),
        lf_(tables.lf()),
        last_row_(lf_.RowAt(lf_.shape().rows - 1)),
        before_symbol_(symbols),
        after_symbol_(symbols) {
    before_symbol_[kSeparator] = {lf_.First(lf_.RowAt(0)), final_size - 1};
    const Neighbour last = {lf_.Last(last_row_), tables.last_samples[lf_.NumberOf(last_row_)]};
    for (uint64_t symbol = kSeparator; symbol + 1 < symbols; ++symbol) {
      before_symbol_[symbol + 1] = Above<PortableInstructions>(last, symbol);
    }
    for (uint64_t symbol = symbols - 1; symbol > kSeparator; --symbol) {
      after_symbol_[symbol - 1] = Below<PortableInstructions>(before_symbol_[kSeparator], symbol);
    }
  }

  template <typename Instructions>
  Neighbour Above(Neighbour above, uint64_t symbol) const {
    const MoveTable::Row row = tables_.finder.Previous<Instructions>(above.cursor.row, symbol);
    if (row == nullptr) return before_symbol_[symbol];
    if (row != above.cursor.row) above = {lf_.Last(row), tables_.last_samples[lf_.NumberOf(row)]};
    return Step(above);
  }

  template <typename Instructions>
  Neighbour Below(Neighbour below, uint64_t symbol) const {
    if (below.cursor.row == nullptr) return after_symbol_[symbol];
    const MoveTable::Row row =
        tables_.finder.Next<Instructions>(below.cursor.row, last_row_, symbol);
    if (row == nullptr) return after_symbol_[symbol];
    if (row != below.cursor.row) below = {lf_.First(row), tables_.first_samples[lf_.NumberOf(row)]};
    return Step(below);
  }

 private:
  Neighbour Step(const Neighbour& from) const {
    return {lf_.Settle(lf_.Move(from.cursor)), from.position - 1};
  }

  const LfTables& tables_;
  const MoveTable lf_;
  const MoveTable::Row last_row_;
  // The old suffixes on either side of all those that start with a symbol.
  std::vector<Neighbour> before_symbol_;
  std::vector<Neighbour> after_symbol_;
};

}  // namespace

Prepending::Prepending(const Runs& old, std::span<const uint16_t> text, uint64_t symbols,
                       uint64_t final_size, ThreadPool& pool)
    : old_(old),
      text_(text),
      final_size_(final_size),
      old_start_(final_size - old.text_size()),
      gaps_(text.size()) {
  FindGaps(symbols, pool);
  SortNewSuffixes(pool);
}

void Prepending::FindGaps(uint64_t symbols, ThreadPool& pool) {
  uint64_t run = 0;
  for (; old_[run].symbol != kTerminator; ++run) old_rank_ += old_[run].length;
  const LfTables tables(old_, symbols, true, true, final_size_, pool);
  const MoveTable lf = tables.lf();
  const NeighbourSearch search(tables, symbols, final_size_);
  // The old text stands just below itself.
  Neighbour above = {lf.Find(old_rank_), old_start_};
  Neighbour below;
  if (run + 1 < old_.size()) below = {lf.Find(old_rank_ + 1), old_[run + 1].first};
  Dispatch([&]<typename Instructions>(Instructions) {
    for (size_t offset = text_.size(); offset-- > 0;) {
      above = search.Above<Instructions>(above, text_[offset]);
      below = search.Below<Instructions>(below, text_[offset]);
      gaps_[offset] = {lf.Encode(above.cursor), above.position, below.position};
    }
    return absl::OkStatus();
  }).IgnoreError();
  // Cursors become ranks afterwards, where the reads do not wait for each other.
  pool.ParallelSlices(gaps_.size(), kRunSlice, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      if (i + 16 < end) lf.PrefetchAnchor(lf.Decode(gaps_[i + 16].rank).row);
      gaps_[i].rank = lf.PositionOf(lf.Decode(gaps_[i].rank)) + 1;
    }
  });
}

// Two new suffixes compare by their gaps, then their first symbols, then likewise from their next
// offsets. So they sort as the suffixes of those keys, which end with the old text's own.
void Prepending::SortNewSuffixes(ThreadPool& pool) {
  struct Keyed {
    uint64_t key;
    uint64_t offset;
  };
  constexpr uint64_t kSymbolRange = 512;
  const size_t size = text_.size();
  const auto keyed = [&](size_t offset, auto emit) {
    emit({offset < size ? gaps_[offset].rank * kSymbolRange + text_[offset]
                        : (old_rank_ + 1) * kSymbolRange - 1,
          offset});
  };
  LargeVector<uint32_t> names(size + 2);
  uint32_t name = 0;
  uint64_t previous = 0;
  for (const Keyed& entry : GenerateSorted<Keyed>(
           size + 1, (old_.text_size() + 1) * kSymbolRange, keyed,
           [](const Keyed& entry) { return entry.key; }, pool)) {
    names[entry.offset] = name += entry.key != std::exchange(previous, entry.key);
    if (entry.offset < size) sorted_gaps_.push_back(entry.key / kSymbolRange);
  }
  LargeVector<uint32_t> order(names.size());
  InducedSorter<uint32_t, uint32_t>::Sort(names, name + 1, order);
  places_ = std::move(names);
  for (const uint32_t offset : order) {
    if (offset >= size) continue;
    places_[offset] = order_.size();
    order_.push_back(offset);
  }
}

Runs Prepending::MergedRuns() const {
  Runs merged(final_size_);
  uint64_t next_run = 0;
  uint64_t copied = 0;
  Run rest;  // What is left of the old run at `copied`.
  const auto copy_old_up_to = [&](const Gap& gap) {
    while (copied < gap.rank) {
      if (rest.length == 0) rest = old_[next_run++];
      if (rest.symbol == kTerminator) rest.symbol = text_.back();
      const uint64_t length = std::min(rest.length, gap.rank - copied);
      merged.Add({rest.symbol, length, rest.first, length == rest.length ? rest.last : gap.above});
      rest.first = gap.below;
      rest.length -= length;
      copied += length;
    }
  };
  for (size_t i = 0; i < order_.size(); ++i) {
    if (i + 16 < order_.size()) {
      PrefetchLine(&gaps_[order_[i + 16]]);
      PrefetchLine(&text_[order_[i + 16]]);
    }
    const uint32_t offset = order_[i];
    copy_old_up_to(gaps_[offset]);
    const uint64_t position = old_start_ - text_.size() + offset;
    merged.Add({offset == 0 ? kTerminator : text_[offset - 1], 1, position, position});
  }
  copy_old_up_to({old_.text_size(), 0, 0});
  return merged;
}

uint64_t Prepending::RankOfOld(uint64_t old_rank) const {
  return old_rank + (std::ranges::upper_bound(sorted_gaps_, old_rank) - sorted_gaps_.begin());
}

uint64_t Prepending::RankOfNew(uint64_t offset) const {
  return offset == text_.size() ? RankOfOld(old_rank_) : gaps_[offset].rank + places_[offset];
}

}  // namespace rif
