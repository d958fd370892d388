#include "core/construct/append/prepend.h"

#include "core/base/prefetch.h"
#include "core/base/sort.h"
#include "core/construct/sorting/induced_sort.h"
#include "core/schedule/dispatch.h"
#include "core/tables/alphabet.h"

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
  NeighbourSearch(const OldTables& tables, uint64_t symbols, uint64_t final_size)
      : tables_(tables),
        lf_(tables.lf),
        last_row_(lf_.RowAt(lf_.shape().rows - 1)),
        before_symbol_(symbols),
        after_symbol_(symbols) {
    before_symbol_[kSeparator] = {lf_.First(lf_.RowAt(0)), final_size - 1};
    const Neighbour last = LastOf(last_row_);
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
    if (row != above.cursor.row) above = LastOf(row);
    return Step(above);
  }

  template <typename Instructions>
  Neighbour Below(Neighbour below, uint64_t symbol) const {
    if (below.cursor.row == nullptr) return after_symbol_[symbol];
    const MoveTable::Row row =
        tables_.finder.Next<Instructions>(below.cursor.row, last_row_, symbol);
    if (row == nullptr) return after_symbol_[symbol];
    if (row != below.cursor.row) below = FirstOf(row);
    return Step(below);
  }

  // For a row that starts, or ends, a run.
  Neighbour FirstOf(MoveTable::Row row) const {
    return {lf_.First(row), tables_.first_samples[lf_.NumberOf(row)] + tables_.sample_shift};
  }
  Neighbour LastOf(MoveTable::Row row) const {
    return {lf_.Last(row), tables_.last_samples[lf_.NumberOf(row)] + tables_.sample_shift};
  }

 private:
  Neighbour Step(const Neighbour& from) const {
    MoveTable::Cursor cursor = lf_.Settle(lf_.Move(from.cursor));
    cursor.row = std::min(cursor.row, last_row_);  // It is past the end only in a damaged table.
    return {cursor, from.position - 1};
  }

  const OldTables& tables_;
  const MoveTable lf_;
  const MoveTable::Row last_row_;
  // The old suffixes on either side of all those that start with a symbol.
  std::vector<Neighbour> before_symbol_;
  std::vector<Neighbour> after_symbol_;
};

// Sorts the suffixes of `names`, each from 1 to `largest`, whose first name is not unique. A unique
// name ends any comparison, so only the tied stretches and the name after each take part.
std::vector<uint32_t> SortTiedSuffixes(const LargeVector<uint32_t>& names, uint32_t largest,
                                       const std::vector<bool>& tied) {
  LargeVector<uint32_t> kept;
  std::vector<uint32_t> offsets;
  for (size_t offset = 0; offset < names.size(); ++offset) {
    if (!tied[offset] && (offset == 0 || !tied[offset - 1])) continue;
    kept.push_back(names[offset]);
    offsets.push_back(offset);
  }
  std::vector<uint32_t> sorted;
  if (offsets.empty()) return sorted;
  kept.push_back(0);
  LargeVector<uint32_t> order(kept.size());
  InducedSorter<uint32_t, uint32_t>::Sort(kept, largest + 1, order);
  for (const uint32_t index : order) {
    if (index < offsets.size() && tied[offsets[index]]) sorted.push_back(offsets[index]);
  }
  return sorted;
}

}  // namespace

Prepending::Prepending(const OldTables& old, std::span<const uint16_t> text, uint64_t symbols,
                       uint64_t final_size, ThreadPool& pool)
    : old_size_(old.lf.shape().size),
      text_(text),
      final_size_(final_size),
      old_start_(final_size - old_size_),
      gaps_(text.size()) {
  FindGaps(old, symbols, pool);
  SortNewSuffixes(pool);
}

void Prepending::FindGaps(const OldTables& old, uint64_t symbols, ThreadPool& pool) {
  const MoveTable lf = old.lf;
  const MoveTable::Row last_row = lf.RowAt(lf.shape().rows - 1);
  const NeighbourSearch search(old, symbols, final_size_);
  // The terminator is before the whole old text, which stands just below itself.
  MoveTable::Row row = old.finder.Next<PortableInstructions>(lf.RowAt(0), last_row, kTerminator);
  if (row == nullptr) row = last_row;
  old_rank_ = std::min(lf.PositionOf(lf.First(row)), old_size_ - 1);
  Neighbour above = {lf.First(row), old_start_};
  Neighbour below = row < last_row ? search.FirstOf(row + lf.stride()) : Neighbour{};
  Dispatch([&]<typename Instructions>(Instructions) {
    for (size_t offset = text_.size(); offset-- > 0;) {
      constexpr size_t kScouted = 2048;
      if (old.scout && offset % kScouted == kScouted - 1)
        old.scout(text_.subspan(offset + 1 - kScouted, kScouted));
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
      gaps_[i].rank = std::min(lf.PositionOf(lf.Decode(gaps_[i].rank)), old_size_ - 1) + 1;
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
  LargeVector<uint32_t> names(size + 1);
  std::vector<bool> tied(size + 1);
  uint32_t name = 0;
  Keyed previous = {};
  for (const Keyed& entry : GenerateSorted<Keyed>(
           size + 1, (old_size_ + 1) * kSymbolRange, keyed,
           [](const Keyed& entry) { return entry.key; }, pool)) {
    if (entry.key == previous.key) tied[entry.offset] = tied[previous.offset] = true;
    names[entry.offset] = name += entry.key != previous.key;
    previous = entry;
    if (entry.offset == size) continue;
    sorted_gaps_.push_back(entry.key / kSymbolRange);
    order_.push_back(entry.offset);
  }
  const std::vector<uint32_t> tied_order = SortTiedSuffixes(names, name, tied);
  places_ = std::move(names);
  for (size_t place = 0, next_tied = 0; place < size; ++place) {
    if (tied[order_[place]]) order_[place] = tied_order[next_tied++];
    places_[order_[place]] = place;
  }
}

Runs Prepending::MergedRuns(const Runs& old) const {
  Runs merged(final_size_);
  Runs::Reader reader(old);
  uint64_t next_run = 0;
  uint64_t copied = 0;
  Run rest;  // What is left of the old run at `copied`.
  const auto copy_old_up_to = [&](const Gap& gap) {
    while (copied < gap.rank) {
      if (rest.length == 0) {
        rest = reader.Next();
        rest.first = old.SaSample(next_run, RunEnd::kFirst);
        rest.last = old.SaSample(next_run++, RunEnd::kLast);
      }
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
  copy_old_up_to({old_size_, 0, 0});
  return merged;
}

uint64_t Prepending::RankOfOld(uint64_t old_rank) const {
  return old_rank + (std::ranges::upper_bound(sorted_gaps_, old_rank) - sorted_gaps_.begin());
}

uint64_t Prepending::RankOfNew(uint64_t offset) const {
  return offset == text_.size() ? RankOfOld(old_rank_) : gaps_[offset].rank + places_[offset];
}

}  // namespace rif
