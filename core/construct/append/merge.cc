#include <optional>

#include "core/base/status_macros.h"
#include "core/construct/append/prepend.h"
#include "core/construct/append/recover.h"
#include "core/construct/append/routes.h"
#include "core/construct/sections/assemble.h"
#include "core/construct/sections/lf_tables.h"
#include "core/construct/sections/sampling.h"
#include "core/query/search/scout.h"

namespace rif {
namespace {

// Spells out the new text from its end, without the terminator.
class ChunksFromEnd {
 public:
  ChunksFromEnd(const Parse& parse, const Alphabet& alphabet)
      : parse_(parse), alphabet_(alphabet), phrases_left_(parse.sequence.size()) {}

  std::vector<uint16_t> Take(uint64_t size) {
    std::vector<uint16_t> chunk(size);
    while (size > 0) {
      if (!bytes_.empty()) {
        chunk[--size] = alphabet_.SymbolOf(bytes_.back());
        bytes_.remove_suffix(1);
      } else if (std::exchange(separator_, false)) {
        chunk[--size] = kSeparator;
      } else {
        const Phrase phrase = parse_.phrase(parse_.sequence[--phrases_left_]);
        bytes_ = parse_.OwnedBytes(phrase);
        separator_ = phrase.starts_document;
      }
    }
    return chunk;
  }

 private:
  const Parse& parse_;
  const Alphabet& alphabet_;
  size_t phrases_left_;
  std::string_view bytes_;
  bool separator_ = false;
};

OldTables TablesInFile(const TextIndex& index, const AllSamples& samples, uint64_t added) {
  const auto scout = [&index](std::span<const uint16_t> symbols) {
    std::string text;
    for (const uint16_t symbol : symbols) text += index.alphabet.ByteOf(symbol);
    const std::string_view pattern = text;
    Scout(index, {&pattern, 1}, {}).IgnoreError();
  };
  return {index.lf, index.finder, samples.first, samples.last, added, scout};
}

void MoveOldBookmarks(const Prepending& step, BookmarkRanks& marks) {
  for (std::vector<uint64_t>* ranks : {&marks.regular, &marks.document_ends, &marks.user}) {
    for (uint64_t& rank : *ranks) rank = step.RankOfOld(rank);
  }
}

// The text now starts at `begin`. Regular bookmarks count from the end, so the old ones stay in
// place.
void AddBookmarks(const Prepending& step, const Runs& merged, uint64_t begin,
                  std::span<const uint64_t> document_ends, BookmarkRanks& marks) {
  for (; marks.spacing < BookmarkRanks::SpacingFor(merged); marks.spacing *= 2) {
    for (size_t i = 0; i < marks.regular.size(); i += 2) marks.regular[i / 2] = marks.regular[i];
    marks.regular.resize((marks.regular.size() + 1) / 2);
  }
  for (uint64_t back = marks.regular.size() * marks.spacing; back < merged.text_size();
       back += marks.spacing) {
    marks.regular.push_back(step.RankOfNew(merged.text_size() - 1 - back));
  }
  for (const uint64_t end : document_ends.subspan(marks.document_ends.size())) {
    if (end < begin) break;
    marks.document_ends.push_back(step.RankOfNew(end - begin));
  }
}

}  // namespace

absl::StatusOr<IndexInfo> AppendByMerging(OpenedIndex old, const Collection& collection,
                                          const Parse& parse, uint64_t least_chunk,
                                          ContainerWriter& writer, BuildContext& context) {
  ThreadPool& pool = context.pool();
  const Alphabet alphabet(collection.letters, false);
  const uint64_t added = parse.text_size - 1;
  BookmarkRanks bookmarks = RecoverBookmarks(*old.text, added);
  bookmarks.lines = LineCounter(collection, parse, &*old.text);
  const std::vector<uint64_t> document_ends = collection.DocumentEnds();
  ChunksFromEnd chunks(parse, alphabet);
  absl::StatusOr<Runs> runs;
  for (uint64_t begin = added; begin > 0;) {
    context.Report("merging", added - begin, added);
    const uint64_t run_count = old.text ? old.text->lf.shape().rows : runs->size();
    const uint64_t size = std::min({begin, std::max(least_chunk, run_count), uint64_t{1} << 31});
    RIF_RETURN_IF_ERROR(context.RequireMemory(parse.bytes() + Prepending::Memory(run_count, size)));
    const std::vector<uint16_t> chunk = chunks.Take(size);
    begin -= size;
    std::optional<Prepending> prepending;
    const auto rank_chunk = [&](const OldTables& tables) {
      prepending.emplace(tables, chunk, alphabet.size(), collection.text_size(), pool);
    };
    if (old.text) {
      // The first chunk can be ranked in the file's own tables, if they have all that this needs.
      const TextIndex& text = *old.text;
      RIF_ASSIGN_OR_RETURN(const AllSamples samples, AllSamples::Recover(text, pool));
      const bool usable = text.alphabet.letters() == collection.letters;
      pool.ParallelFor(usable ? 2 : 1, [&](size_t job) {
        if (job == 0) runs = RecoverRuns(text, samples, alphabet, added);
        if (job == 1) rank_chunk(TablesInFile(text, samples, added));
      });
      RIF_RETURN_IF_ERROR(old.container.CheckUnchanged());
      RIF_RETURN_IF_ERROR(runs.status());
      old.text.reset();
      const Container unmapped = std::move(old.container);
    }
    if (!prepending) {
      const LfTables tables(*runs, alphabet.size(), /*shorten_scans=*/false, pool);
      const auto all = [&](RunEnd end) {
        return BuiltSaSamples(KeptSamples::All(*runs, end), end, 1, tables.lf());
      };
      rank_chunk({tables.lf(), tables.finder, all(RunEnd::kFirst).view().values(),
                  all(RunEnd::kLast).view().values(), 0});
    }
    const Prepending& step = *prepending;
    Runs merged(0);
    pool.ParallelFor(2, [&](size_t job) {
      if (job == 0) merged = step.MergedRuns(*runs);
      if (job == 1) MoveOldBookmarks(step, bookmarks);
    });
    if (collection.info.features.extract)
      AddBookmarks(step, merged, begin, document_ends, bookmarks);
    runs = std::move(merged);
  }
  return WriteTextIndex(collection, *std::move(runs), bookmarks, writer, TableOrder::kTogether,
                        context);
}

}  // namespace rif
