#include "core/construct/sections/lf_tables.h"

#include <numeric>
#include <vector>

#include "core/query/search/range.h"
#include "core/schedule/dispatch.h"
#include "core/tables/alphabet.h"
#include "core/tables/kmer_table.h"

namespace rif {
namespace {

// Calls visit(index, sorted_index, symbol, rank, image) for each run: LF maps `rank` to `image`,
// and `sorted_index` is the run's place in the order of the images.
template <typename Visit>
void ForEachRunImage(const Runs& runs, uint64_t symbols, Visit visit) {
  std::vector<uint64_t> images(symbols + 1);
  std::vector<uint64_t> places(symbols + 1);
  Runs::Reader counted(runs);
  for (uint64_t i = 0; i < runs.size(); ++i) {
    const Run run = counted.Next();
    images[run.symbol + 1] += run.length;
    ++places[run.symbol + 1];
  }
  std::partial_sum(images.begin(), images.end(), images.begin());
  std::partial_sum(places.begin(), places.end(), places.begin());
  Runs::Reader reader(runs);
  for (uint64_t i = 0, rank = 0; i < runs.size(); ++i) {
    const Run run = reader.Next();
    visit(i, places[run.symbol]++, run.symbol, rank, images[run.symbol]);
    images[run.symbol] += run.length;
    rank += run.length;
  }
}

// The letters that head at least one run in 200.
std::vector<uint64_t> CommonSymbols(const Runs& runs, uint64_t symbols) {
  std::vector<uint64_t> counts(symbols);
  Runs::Reader reader(runs);
  for (uint64_t i = 0; i < runs.size(); ++i) ++counts[reader.Next().symbol];
  std::vector<uint64_t> common;
  for (uint64_t symbol = kFirstLetter; symbol < symbols; ++symbol) {
    if (200 * counts[symbol] >= runs.size()) common.push_back(symbol);
  }
  return common;
}

}  // namespace

Permutation LfPermutation(const Runs& runs, uint64_t symbols) {
  Permutation lf = {runs.text_size(), LargeVector<Interval>(runs.size())};
  ForEachRunImage(runs, symbols,
                  [&](uint64_t index, uint64_t, uint64_t symbol, uint64_t rank, uint64_t image) {
                    lf.intervals[index] = {rank, symbol, image};
                  });
  return lf;
}

Permutation PsiPermutation(const Runs& runs, uint64_t symbols) {
  Permutation psi = {runs.text_size(), LargeVector<Interval>(runs.size())};
  ForEachRunImage(runs, symbols,
                  [&](uint64_t, uint64_t index, uint64_t symbol, uint64_t rank, uint64_t image) {
                    psi.intervals[index] = {image, symbol, rank};
                  });
  return psi;
}

LfTables::LfTables(const Runs& runs, uint64_t symbols, bool shorten_scans, ThreadPool& pool) {
  Permutation rows = LfPermutation(runs, symbols);
  table = std::make_unique<BuiltMoveTable>(
      rows, MoveOptions{.symbols = symbols, .shorten_scans = shorten_scans}, pool);
  bitmap = SymbolFinder(lf(), symbols).BuildBitmap();
  finder = SymbolFinder(lf(), symbols, bitmap.view());
}

void WriteKmerTable(const Runs& runs, uint64_t symbols, const LfTables& tables,
                    const SaSamples* first_samples, ContainerWriter& writer) {
  constexpr uint64_t kRunsPerSlot = 12;
  const MoveTable lf = tables.lf();
  const std::vector<uint64_t> letters = CommonSymbols(runs, symbols);
  const uint64_t most_slots = std::min(runs.size() / kRunsPerSlot, KmerTable::kMostSlots);
  uint64_t k = 0;
  uint64_t slots = 1;
  for (; letters.size() > 1 && slots * letters.size() <= most_slots; ++k) slots *= letters.size();

  const unsigned width = BitsFor(lf.shape().rows << lf.shape().last_bits);
  PackedVector cursors(2 * slots, IsPackableWidth(width) ? width : 64);
  PackedVector samples(first_samples != nullptr ? slots : 0, BitsFor(runs.text_size()));
  std::vector<MoveTable::Cursor> toeholds;
  std::vector<std::pair<uint64_t, uint64_t>> slots_and_steps;
  const auto find_samples = [&] {
    first_samples->Locate(lf, toeholds);
    for (size_t i = 0; i < toeholds.size(); ++i)
      samples.Set(slots_and_steps[i].first, toeholds[i].position - slots_and_steps[i].second);
    toeholds.clear();
    slots_and_steps.clear();
  };
  // Puts each letter in front of the range's string, whose digits so far are worth `slot`.
  const auto fill = [&](const auto& self, const Range& range, uint64_t slot, uint64_t weight,
                        uint64_t steps_left) {
    if (steps_left == 0) {
      cursors.Set(2 * slot, lf.Encode(lf.Settle(range.first)));
      cursors.Set(2 * slot + 1, lf.Encode(lf.Settle(range.last)));
      if (first_samples == nullptr) return;
      toeholds.push_back(lf.First(range.sample_row));
      slots_and_steps.emplace_back(slot, range.steps);
      if (toeholds.size() == 1024) find_samples();
      return;
    }
    for (uint64_t digit = 0; digit < letters.size(); ++digit) {
      Range longer = range;
      if (Narrow<PortableInstructions>(lf, tables.finder, letters[digit], steps_left, longer)) {
        self(self, longer, slot + digit * weight, weight * letters.size(), steps_left - 1);
      }
    }
  };
  fill(fill, Range::Everything(lf, k), 0, 1, k);

  writer.AddFields("kmers.length", {k});
  writer.Add("kmers.symbols", PackedVector::Of(letters).view());
  writer.Add("kmers.cursors", cursors.view());
  if (first_samples == nullptr) return;
  find_samples();
  writer.Add("kmers.samples", samples.view());
}

}  // namespace rif
