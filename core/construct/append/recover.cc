#include "core/construct/append/recover.h"

#include <atomic>

#include "core/base/sort.h"
#include "core/base/status_macros.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/dispatch.h"

namespace rif {
namespace {

std::vector<uint64_t> Unpack(const PackedArray& array) {
  std::vector<uint64_t> values(array.size());
  for (uint64_t i = 0; i < values.size(); ++i) values[i] = array[i];
  return values;
}

// The row whose suffixes LF puts just before those of this one, which starts a run.
uint64_t RowBeforeInImage(const TextIndex& index, uint64_t number) {
  const MoveTable& lf = index.lf;
  const uint64_t symbols = index.alphabet.size();
  uint64_t symbol = lf.Symbol(lf.RowAt(number));
  MoveTable::Row row =
      number == 0 ? nullptr
                  : index.finder.Previous<PortableInstructions>(lf.RowAt(number - 1), symbol);
  for (uint64_t tried = 0; row == nullptr && tried < symbols; ++tried) {
    symbol = (symbol + symbols - 1) % symbols;
    row = index.finder.Previous<PortableInstructions>(lf.RowAt(lf.shape().rows - 1), symbol);
  }
  return row == nullptr ? 0 : lf.NumberOf(row);
}

// Phi shifts the positions from a run's last sample on to those from the next run's first. That
// interval ends where the next first sample in the text begins, which gives its length. The run of
// that sample also tells whose last sample comes next. So the last samples are a linked list.
PackedVector LastSamplesFromFirst(const TextIndex& index, const PackedArray& first_samples,
                                  ThreadPool& pool) {
  struct __attribute__((packed)) Link {
    uint64_t amount : 48;
    uint64_t row : 48;
  };
  const uint64_t rows = index.lf.shape().rows;
  const LargeVector<Link> firsts = GenerateSorted<Link>(
      rows, index.size(),
      [&](size_t row, auto emit) {
        if (BoundsARun(index.lf, row, RunEnd::kFirst) && first_samples[row] < index.size())
          emit({first_samples[row], row});
      },
      [](const Link& link) -> uint64_t { return link.amount; }, pool);
  LargeVector<Link> next(
      rows);  // By the row that ends a run: its interval's length, and the next such row.
  pool.ParallelSlices(firsts.size(), kRunSlice, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      if (i + 16 < end) PrefetchLine(index.lf.RowAt(firsts[i + 16].row) - 8);
      const Link after = i + 1 < firsts.size() ? firsts[i + 1] : Link{index.size(), firsts[0].row};
      next[(firsts[i].row + rows - 1) % rows] = {uint64_t{after.amount} - firsts[i].amount,
                                                 RowBeforeInImage(index, after.row)};
    }
  });
  PackedVector samples(rows, BitsFor(index.size()));
  // The whole text's suffix is a run by itself.
  for (uint64_t i = 0, row = firsts.empty() ? 0 : firsts[0].row, position = 0; i < firsts.size();
       ++i) {
    samples.Set(row, position);
    position += next[row].amount;
    row = next[row].row;
  }
  return samples;
}

absl::StatusOr<PackedVector> LocateRunEnds(const TextIndex& index, const SaSamples& samples,
                                           RunEnd end, ThreadPool& pool) {
  // Slices of this many entries share no word.
  constexpr size_t kSlice = 1 << 13;
  const MoveTable& lf = index.lf;
  PackedVector positions(lf.shape().rows, BitsFor(index.size()));
  std::atomic<bool> sound = true;
  pool.ParallelSlices(positions.size(), kSlice, [&](size_t begin, size_t limit) {
    std::vector<uint64_t> rows;
    std::vector<MoveTable::Cursor> suffixes;
    for (uint64_t row = begin; row < limit; ++row) {
      if (!BoundsARun(lf, row, end)) continue;
      rows.push_back(row);
      suffixes.push_back(samples.SuffixOf(lf, lf.RowAt(row)));
    }
    if (!samples.Locate(lf, suffixes)) sound = false;
    for (size_t i = 0; i < rows.size(); ++i) positions.Set(rows[i], suffixes[i].position);
  });
  if (!sound) return DamagedIndex();
  return positions;
}

}  // namespace

absl::StatusOr<AllSamples> AllSamples::Recover(const TextIndex& index, ThreadPool& pool) {
  AllSamples all;
  auto& [firsts, lasts] = all.memory_;
  if (!index.first_samples.dense()) {
    RIF_ASSIGN_OR_RETURN(firsts, LocateRunEnds(index, index.first_samples, RunEnd::kFirst, pool));
  }
  all.first = firsts.size() > 0 ? firsts.view() : index.first_samples.values();
  if (!index.last_samples.dense()) {
    RIF_ASSIGN_OR_RETURN(lasts, LocateRunEnds(index, index.last_samples, RunEnd::kLast, pool));
  }
  if (index.last_samples.empty() && !index.first_samples.empty())
    lasts = LastSamplesFromFirst(index, all.first, pool);
  all.last = lasts.size() > 0 ? lasts.view() : index.last_samples.values();
  return all;
}

Collection RecoverCollection(const TextIndex& index, const IndexInfo& info) {
  Collection collection;
  collection.info = info;
  collection.sample_distance = index.distance_was_asked_for ? info.sample_distance : 0;
  collection.strides = index.strides_rule;
  collection.letters = index.alphabet.letters();
  const DocumentTable& documents = index.documents;
  for (uint64_t document = 0; document < documents.size(); ++document) {
    collection.lengths.push_back(documents.Length(document));
    if (info.kind != IndexKind::kLines) collection.names.Add(documents.Name(document));
  }
  for (uint64_t source = 0; source < documents.sources().size(); ++source) {
    collection.sources.Add(documents.sources()[source]);
    collection.source_ends.push_back(documents.SourceEnd(source));
  }
  const Originals& originals = index.originals;
  collection.naming = originals.naming;
  collection.keeps_case = originals.keeps_case;
  for (uint64_t document = 0; document < originals.headers.size(); ++document)
    collection.headers.Add(originals.headers[document]);
  collection.case_changes.Append(Unpack(originals.case_changes));
  return collection;
}

BookmarkRanks RecoverBookmarks(const TextIndex& index, uint64_t added) {
  const Bookmarks& old = index.bookmarks;
  BookmarkRanks marks = {old.spacing, Unpack(old.regular), Unpack(old.document_ends),
                         Unpack(old.user_positions), Unpack(old.user)};
  for (uint64_t& position : marks.user_positions) position += added;
  return marks;
}

absl::StatusOr<Runs> RecoverRuns(const TextIndex& index, const AllSamples& samples,
                                 const Alphabet& alphabet, uint64_t added) {
  const MoveTable& lf = index.lf;
  Runs runs(index.size() + added);
  uint64_t terminators = 0;
  for (uint64_t number = 0; number < lf.shape().rows; ++number) {
    const MoveTable::Row row = lf.RowAt(number);
    uint64_t symbol = lf.Symbol(row);
    if (symbol == kTerminator) terminators += lf.Length(row);
    if (symbol >= kFirstLetter) symbol = alphabet.SymbolOf(index.alphabet.ByteOf(symbol));
    if (symbol >= alphabet.size() || runs.text_size() + lf.Length(row) > index.size()) break;
    runs.Add({symbol, lf.Length(row), samples.first[number] + added, samples.last[number] + added});
  }
  if (terminators != 1 || runs.text_size() != index.size()) {
    return DamagedSection("lf.rows", "its rows are not the BWT of a text");
  }
  return runs;
}

}  // namespace rif
