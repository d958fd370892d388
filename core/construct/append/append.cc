#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <set>

#include "core/base/descriptor.h"
#include "core/base/status_macros.h"
#include "core/construct/append/prepend.h"
#include "core/construct/append/recover.h"
#include "core/construct/append/routes.h"
#include "core/construct/tuning.h"
#include "core/facade/opened_index.h"
#include "core/format/summary.h"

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
    Collection& collection, const std::string& index, std::span<const std::string> inputs,
    const std::string& output, WorkOptions options) {
  const IndexKind kind = collection.info.kind;
  ReadOptions& reading = options.reading;
  reading.keep_case |= collection.keeps_case;
  EarlierInput earlier = {kind, collection.naming, index};
  for (size_t i = 0, first = 0; i < collection.sources.ends.size();
       first = collection.source_ends[i++]) {
    earlier.sources.emplace_back(collection.sources[i]);
    if (collection.naming == Naming::kQualified &&
        first < std::min(collection.source_ends[i], collection.names.ends.size())) {
      earlier.samples.push_back(SampleOrigin::Of(collection.names[first], collection.sources[i],
                                                 kind == IndexKind::kFiles));
    }
  }
  RIF_ASSIGN_OR_RETURN(auto reader, CollectionReader::Open(inputs, options, output, &earlier));
  collection.keeps_case = reader->options().keep_case;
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

// Merging takes time and memory for each run and each new letter. Building again takes little for
// an old letter, if the collection is repetitive, and less than merging does for the others. Its
// figures are from the benchmark's collections.
bool PaysToMerge(const IndexInfo& old, uint64_t added) {
  const uint64_t letters = old.length + added;
  const uint64_t passes = added / std::max<uint64_t>(old.runs, 1 << 23) + 1;
  const uint64_t merging_nanoseconds = 300 * added + 450 * old.runs * passes;
  const uint64_t merging_bytes = Prepending::Memory(old.runs, added / passes);
  return merging_nanoseconds < 4 * letters + 400 * old.runs &&
         merging_bytes < letters / 6 + 25 * old.runs;
}

// A rebuild parses all the text at once, which a merge never does. Each document ends a phrase, and
// the margin is for text whose phrases are shorter than the mean.
bool MayFitOneParse(const IndexInfo& all, const ParseOptions& options) {
  return all.length / options.mean_phrase_length * 2 + all.documents <= options.max_phrases;
}

}  // namespace

absl::StatusOr<IndexInfo> AppendToIndex(const std::string& index,
                                        std::span<const std::string> inputs,
                                        const std::string& output, const WorkOptions& options,
                                        const BuildTuning& tuning) {
  BuildContext context(options);
  RIF_ASSIGN_OR_RETURN(const Descriptor lock, LockIndexFile(index, options.observer));
  context.Report("opening the index");
  RIF_ASSIGN_OR_RETURN(OpenedIndex old, OpenedIndex::Open(index, {.pool = &context.pool()}));
  if (old.graph || old.info.shard.count > 1) {
    return absl::FailedPreconditionError(
        Quote(index) + (old.graph ? " is a graph" : " is one shard of a collection") +
        ", which cannot be appended to; rebuild it");
  }
  Collection collection = RecoverCollection(*old.text, old.info);
  RIF_ASSIGN_OR_RETURN(const auto reader,
                       OpenMatchingInputs(collection, index, inputs, output, options));
  RIF_ASSIGN_OR_RETURN(ContainerWriter writer, ContainerWriter::Create(output));
  for (size_t i = 0; i < collection.names.ends.size(); ++i)
    reader->ReserveName(collection.names[i]);
  RIF_ASSIGN_OR_RETURN(Parse parse, collection.Read(*reader, tuning.parse, &Parse::bytes, context));

  NoteRepeatedSource(collection.sources, old.text->documents.sources().size(), options.observer);

  const bool merges =
      !old.info.features.extract || (tuning.append_route == AppendRoute::kCheapest
                                         ? PaysToMerge(old.info, parse.text_size) ||
                                               !MayFitOneParse(collection.info, tuning.parse)
                                         : tuning.append_route == AppendRoute::kMerge);
  RIF_ASSIGN_OR_RETURN(IndexInfo info,
                       merges ? AppendByMerging(std::move(old), collection, parse,
                                                tuning.least_append_chunk, writer, context)
                              : AppendByRebuilding(std::move(old), collection, std::move(parse),
                                                   tuning.parse, writer, context));
  return CommitWithSummary(writer, std::move(info), options.observer);
}

absl::StatusOr<IndexInfo> AppendToIndex(const std::string& index,
                                        std::span<const std::string> inputs,
                                        const std::string& output, const WorkOptions& options) {
  return AppendToIndex(index, inputs, output, options, BuildTuning{});
}

}  // namespace rif
