#include "core/construct/append/recover.h"

#include "core/base/sort.h"
#include "core/base/status_macros.h"

namespace rif {
namespace {

std::vector<uint64_t> Unpack(const PackedArray& array) {
  std::vector<uint64_t> values(array.size());
  for (uint64_t i = 0; i < values.size(); ++i) values[i] = array[i];
  return values;
}

// Without the part for matching, a run's last sample is where phi comes from to reach the next
// run's first. That is always the start of one of its rows.
PackedVector LastSamplesFromPhi(const TextIndex& index, ThreadPool& pool) {
  struct Link {
    uint64_t first_sample;
    uint64_t value;
  };
  const auto key = [](const Link& link) { return link.first_sample; };
  const uint64_t rows = index.lf.shape().rows;
  const LargeVector<Link> rows_before = GenerateSorted<Link>(
      rows, index.size(),
      [&](size_t row, auto emit) {
        if (index.first_samples[row] < index.size())
          emit({index.first_samples[row], (row + rows - 1) % rows});
      },
      key, pool);

  const MoveTable& phi = index.phi;
  LargeVector<uint64_t> starts(phi.shape().rows);
  for (uint64_t row = 1; row < starts.size(); ++row)
    starts[row] = starts[row - 1] + phi.Length(phi.RowAt(row - 1));
  const LargeVector<Link> sources = GenerateSorted<Link>(
      starts.size(), index.size(),
      [&](size_t row, auto emit) {
        const uint64_t destination = phi.ExactPosition(phi.Move({phi.RowAt(row), starts[row]}));
        if (destination < index.size()) emit({destination, starts[row]});
      },
      key, pool);

  PackedVector samples(rows, BitsFor(index.size()));
  const Link* source = sources.begin();
  for (const Link& link : rows_before) {
    while (source != sources.end() && source->first_sample < link.first_sample) ++source;
    if (source != sources.end()) samples.Set(link.value, source->value);
  }
  return samples;
}

}  // namespace

Collection RecoverCollection(const TextIndex& index, const IndexInfo& info) {
  Collection collection;
  collection.info = info;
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

absl::StatusOr<Runs> RecoverRuns(const TextIndex& index, const Alphabet& alphabet, uint64_t added,
                                 ThreadPool& pool) {
  PackedVector from_phi;
  if (index.features.locate && !index.features.matching) from_phi = LastSamplesFromPhi(index, pool);
  const PackedArray last_samples = index.features.matching ? index.last_samples : from_phi.view();
  const MoveTable& lf = index.lf;
  Runs runs(index.size() + added);
  uint64_t terminators = 0;
  for (uint64_t number = 0; number < lf.shape().rows; ++number) {
    const MoveTable::Row row = lf.RowAt(number);
    uint64_t symbol = lf.Symbol(row);
    if (symbol == kTerminator) terminators += lf.Length(row);
    if (symbol >= kFirstLetter) symbol = alphabet.SymbolOf(index.alphabet.ByteOf(symbol));
    if (symbol >= alphabet.size() || runs.text_size() + lf.Length(row) > index.size()) break;
    runs.Add({symbol, lf.Length(row), index.first_samples[number] + added,
              last_samples[number] + added});
  }
  if (terminators != 1 || runs.text_size() != index.size()) {
    return DamagedSection("lf.rows", "its rows are not the BWT of a text");
  }
  return runs;
}

}  // namespace rif
