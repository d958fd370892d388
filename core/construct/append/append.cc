#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <optional>
#include <set>

#include "core/base/descriptor.h"
#include "core/base/status_macros.h"
#include "core/construct/append/prepend.h"
#include "core/construct/append/recover.h"
#include "core/construct/sections/assemble.h"
#include "core/construct/sections/lf_tables.h"
#include "core/construct/tuning.h"
#include "core/facade/opened_index.h"
#include "core/format/summary.h"
#include "core/query/search/scout.h"

namespace rif {
namespace {

// Waits for other appends. The one before may have replaced the file, so that must be checked
// after.
absl::StatusOr<Descriptor> LockIndexFile(const std::string& path, const Observer& observer) {
  while (true) {
    Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    if (!file.valid()) return FileError("open", path);
    int failed = flock(file.get(), LOCK_EX | LOCK_NB);
    if (failed != 0 && errno == EBADF) {
      // NFS grants an exclusive lock only to a writer.
      file = Descriptor(open(path.c_str(), O_RDWR | O_CLOEXEC));
      failed = flock(file.get(), LOCK_EX | LOCK_NB);
    }
    if (failed != 0 && errno == EWOULDBLOCK) {
      if (observer.note) observer.note("waiting for another append to " + Quote(path));
      failed = flock(file.get(), LOCK_EX);
    }
    if (failed != 0 && errno == EINTR) continue;
    struct stat locked = {};
    struct stat current = {};
    if (failed != 0 || fstat(file.get(), &locked) != 0 || stat(path.c_str(), &current) != 0) {
      return FileError("lock", path);
    }
    if (locked.st_dev == current.st_dev && locked.st_ino == current.st_ino) return file;
  }
}

// They are named as the old documents were, and their case is kept if that was.
absl::StatusOr<std::unique_ptr<CollectionReader>> OpenMatchingInputs(
    Collection& collection, std::span<const std::string> inputs, const std::string& output,
    WorkOptions options) {
  const IndexKind kind = collection.info.kind;
  ReadOptions& reading = options.reading;
  if (reading.naming == Naming::kUsual) reading.naming = collection.naming;
  collection.keeps_case = reading.keep_case |= collection.keeps_case;
  EarlierInput earlier = {kind, {}};
  for (size_t i = 0; i < collection.sources.ends.size(); ++i)
    earlier.sources.emplace_back(collection.sources[i]);
  RIF_ASSIGN_OR_RETURN(auto reader, CollectionReader::Open(inputs, options, output, &earlier));
  if (reader->kind() == kind) return reader;
  const char* held = kind == IndexKind::kSequences ? "FASTA or FASTQ records"
                     : kind == IndexKind::kLines   ? "lines"
                                                   : "files";
  return absl::InvalidArgumentError(
      absl::StrCat("the index holds ", held, ", and the new input is of another kind"));
}

void NoteRepeatedSource(const StringList& sources, size_t old_count, const Observer& observer) {
  std::set<std::string_view> old;
  for (size_t i = 0; i < old_count; ++i) old.insert(sources[i]);
  for (size_t i = old_count; observer.note && i < sources.ends.size(); ++i) {
    if (sources[i] == "-" || !old.contains(sources[i])) continue;
    return observer.note("warning: the index already has a file " + Quote(sources[i]) +
                         ", and now gets a second");
  }
}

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

OldTables TablesInFile(const TextIndex& index, uint64_t added) {
  const auto scout = [&index](std::span<const uint16_t> symbols) {
    std::string text;
    for (const uint16_t symbol : symbols) text += index.alphabet.ByteOf(symbol);
    const std::string_view pattern = text;
    Scout(index, {&pattern, 1}, {}).IgnoreError();
  };
  return {index.lf, index.finder, index.first_samples, index.last_samples, added, scout};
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

absl::StatusOr<IndexInfo> AppendToIndex(const std::string& index,
                                        std::span<const std::string> inputs,
                                        const std::string& output, const WorkOptions& options,
                                        const BuildTuning& tuning) {
  BuildContext context(options);
  ThreadPool& pool = context.pool();
  RIF_ASSIGN_OR_RETURN(const Descriptor lock, LockIndexFile(index, options.observer));
  context.Report("opening the index");
  RIF_ASSIGN_OR_RETURN(OpenedIndex old, OpenedIndex::Open(index, {.pool = &pool}));
  if (old.graph || old.info.shard.count > 1) {
    return absl::FailedPreconditionError(
        Quote(index) + (old.graph ? " is a graph" : " is one shard of a collection") +
        ", which cannot be appended to; rebuild it");
  }
  Collection collection = RecoverCollection(*old.text, old.info);
  RIF_ASSIGN_OR_RETURN(const auto reader, OpenMatchingInputs(collection, inputs, output, options));
  RIF_ASSIGN_OR_RETURN(ContainerWriter writer, ContainerWriter::Create(output));
  for (size_t i = 0; i < collection.names.ends.size(); ++i)
    reader->ReserveName(collection.names[i]);
  RIF_ASSIGN_OR_RETURN(const Parse parse,
                       collection.Read(*reader, tuning.parse, &Parse::bytes, context));

  NoteRepeatedSource(collection.sources, old.text->documents.sources().size(), options.observer);

  const Alphabet alphabet(collection.letters, false);
  const uint64_t added = parse.text_size - 1;
  BookmarkRanks bookmarks = RecoverBookmarks(*old.text, added);
  const std::vector<uint64_t> document_ends = collection.DocumentEnds();
  ChunksFromEnd chunks(parse, alphabet);
  absl::StatusOr<Runs> runs;
  for (uint64_t begin = added; begin > 0;) {
    context.Report("merging", added - begin, added);
    const uint64_t run_count = old.text ? old.text->lf.shape().rows : runs->size();
    const uint64_t size =
        std::min({begin, std::max(tuning.least_append_chunk, run_count), uint64_t{1} << 31});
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
      const bool usable = text.features.matching && text.alphabet.letters() == collection.letters;
      pool.ParallelFor(usable ? 2 : 1, [&](size_t job) {
        if (job == 0) runs = RecoverRuns(text, alphabet, added, pool);
        if (job == 1) rank_chunk(TablesInFile(text, added));
      });
      RIF_RETURN_IF_ERROR(old.container.CheckUnchanged());
      RIF_RETURN_IF_ERROR(runs.status());
      old.text.reset();
      const Container unmapped = std::move(old.container);
    }
    if (!prepending) {
      const LfTables tables(*runs, alphabet.size(), true, true, collection.text_size(),
                            /*shorten_scans=*/false, pool);
      rank_chunk(
          {tables.lf(), tables.finder, tables.first_samples.view(), tables.last_samples.view(), 0});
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
  RIF_ASSIGN_OR_RETURN(IndexInfo info, WriteTextIndex(collection, *runs, bookmarks, writer,
                                                      TableOrder::kTogether, context));
  return CommitWithSummary(writer, std::move(info), options.observer);
}

absl::StatusOr<IndexInfo> AppendToIndex(const std::string& index,
                                        std::span<const std::string> inputs,
                                        const std::string& output, const WorkOptions& options) {
  return AppendToIndex(index, inputs, output, options, BuildTuning{});
}

}  // namespace rif
