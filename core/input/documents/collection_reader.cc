#include "core/input/documents/collection_reader.h"

#include <map>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/documents/file_names.h"
#include "core/input/documents/format_survey.h"
#include "core/input/documents/index_input.h"
#include "core/input/documents/index_names.h"
#include "core/input/documents/input_walk.h"
#include "core/input/documents/name_filter.h"
#include "core/input/documents/naming.h"
#include "core/input/documents/ncbi_layout.h"
#include "core/input/documents/record_reader.h"

namespace rif {
namespace {

class FileCollectionReader : public CollectionReader {
 public:
  explicit FileCollectionReader(const WorkOptions& options)
      : options_(options),
        format_(options.format),
        notes_(options.observer),
        filter_(options.reading) {}

  absl::Status Prepare(std::span<const std::string> inputs, const std::string& output,
                       const EarlierInput* earlier) {
    RIF_ASSIGN_OR_RETURN(std::vector<InputFile> listed,
                         ListInputFiles(inputs, options_.reading, output, notes_));
    notes_.Flush();
    where_ = inputs.size() == 1 && options_.reading.exact_inputs.empty() ? Quote(inputs[0])
                                                                         : "the input";
    if (listed.empty()) return NoDocuments();
    lone_file_ = listed.size() == 1 && listed[0].by_name;
    const Naming asked = options_.reading.naming;
    if (earlier != nullptr) {
      if (asked == Naming::kUsual) options_.reading.naming = earlier->naming;
      FollowKind(earlier->kind);
    }
    RIF_RETURN_IF_ERROR(OpenIndexes(listed));
    walk_.emplace(std::move(listed), options_.format != InputFormat::kFiles, notes_);
    for (const IndexInput& index : indexes_) FollowKind(index.kind());
    index_names_.emplace(indexes_, asked, earlier ? earlier->samples : std::vector<SampleOrigin>());
    RIF_RETURN_IF_ERROR(Survey(earlier ? earlier->sources : std::vector<std::string>()));
    for (size_t i = 0; earlier && kind() == IndexKind::kSequences && i < earlier->samples.size();
         ++i)
      namer_->ReserveSample(earlier->samples[i], earlier->path);
    notes_.Flush();
    for (const IndexInput& index : indexes_) {
      if (index.kind() != kind())
        return absl::InvalidArgumentError(
            "the index " + Quote(index.path()) +
            " holds another kind of documents than the rest of the input");
    }
    return CheckOptions();
  }

  IndexKind kind() const override {
    if (format_ == InputFormat::kLines) return IndexKind::kLines;
    if (format_ == InputFormat::kFiles) return IndexKind::kFiles;
    return format_ == InputFormat::kDot ? IndexKind::kGraph : IndexKind::kSequences;
  }

  const ReadOptions& options() const override { return options_.reading; }

  void ReserveName(std::string_view name) override { namer_->Reserve(name); }

  absl::Status ReadInto(DocumentSink& sink) override {
    RIF_RETURN_IF_ERROR(walk_->Read([&](const InputFile& file, InputWalk::Open open) {
      if (IsIndex(file)) return ReadIndex(file, sink);
      if (kind() == IndexKind::kSequences) return ReadRecords(file, open, sink);
      return kind() == IndexKind::kLines ? ReadLines(file, open, sink)
                                         : ReadWhole(file, open, sink);
    }));
    if (documents_ > 0 || !lone_file_) notes_.Flush();
    filter_.WarnOfUnused(notes_);
    if (const std::string warning = namer_->RenamingWarning(kind()); !warning.empty())
      notes_.Tell(warning);
    namer_.reset();
    return documents_ == 0 ? NoDocuments() : absl::OkStatus();
  }

 private:
  absl::Status NoDocuments() const {
    return absl::InvalidArgumentError(
        absl::StrCat("there are no documents in ", where_,
                     filtered_ ? " that pass --include and --exclude" : ""));
  }

  // Only a file that the user named is taken for an index, and not under --format files.
  absl::Status OpenIndexes(const std::vector<InputFile>& files) {
    ReadOptions& reading = options_.reading;
    for (const InputFile& file : files) {
      if (!file.by_name || options_.format == InputFormat::kFiles || !IsIndexFile(file)) continue;
      RIF_ASSIGN_OR_RETURN(IndexInput index, IndexInput::Open(file.path));
      if (reading.naming == Naming::kUsual) reading.naming = index.naming();
      reading.keep_case |= index.keeps_case();
      size_t number = 0;
      while (number < indexes_.size() && !indexes_[number].Join(index)) ++number;
      // A further shard is read together with the first.
      index_of_path_.emplace(file.path,
                             number == indexes_.size() ? std::optional(number) : std::nullopt);
      if (number == indexes_.size()) indexes_.push_back(std::move(index));
    }
    for (const IndexInput& index : indexes_) {
      if (index.missing_shards() > 0)
        notes_.Tell(absl::StrCat("warning: ", Quote(index.path()),
                                 " is a shard, and the input lacks ", index.missing_shards(),
                                 " of the others"));
    }
    return absl::OkStatus();
  }
  bool IsIndex(const InputFile& file) const {
    return file.by_name && index_of_path_.contains(file.path);
  }

  // Sequences may be FASTA or FASTQ, so those are still looked at.
  void FollowKind(IndexKind kind) {
    if (format_ == InputFormat::kAuto && kind == IndexKind::kLines) format_ = InputFormat::kLines;
    if (format_ == InputFormat::kAuto && kind == IndexKind::kFiles) format_ = InputFormat::kFiles;
  }

  // Looks at the files before any is read, if the format or the names depend on them all.
  absl::Status Survey(std::vector<std::string> kept_sources) {
    const Naming naming = options_.reading.naming;
    std::vector<InputFile> files;
    std::vector<SurveyedFile> surveyed;
    const auto look = [&](const InputFile& file, InputWalk::Open open) -> absl::Status {
      if (IsIndex(file)) return absl::OkStatus();
      files.push_back(file);
      has_ncbi_genome_ |= NcbiKindOf(file.path) == NcbiFile::kGenome;
      if (format_ != InputFormat::kAuto) return absl::OkStatus();
      RIF_ASSIGN_OR_RETURN(ByteStream stream, open(true));
      surveyed.push_back(SurveyFile(file, stream));
      return absl::OkStatus();
    };
    if (kind() == IndexKind::kSequences || naming == Naming::kQualified)
      RIF_RETURN_IF_ERROR(walk_->Preview(look));
    for (size_t i = 0; i < surveyed.size(); ++i) {
      if (IsByProduct(files[i])) surveyed[i] = {InputFormat::kFiles, /*companion=*/true};
    }
    std::vector<InputFile> named = naming == Naming::kQualified ? files : std::vector<InputFile>();
    index_names_->AddTo(named, kept_sources);
    namer_.emplace(naming, named, named.empty() ? std::vector<std::string>() : kept_sources,
                   notes_);
    if (format_ == InputFormat::kAuto && files.empty() && !indexes_.empty())
      format_ = InputFormat::kFasta;
    if (format_ != InputFormat::kAuto) return absl::OkStatus();
    NameFilter trial(options_.reading);
    const auto is_wanted = [&](const InputFile& file) {
      if (trial.Keeps(namer_->ForFile(naming, file))) return true;
      unwanted_.insert(file.path);
      return false;
    };
    RIF_ASSIGN_OR_RETURN(format_, ChooseFormat(files, surveyed, is_wanted, notes_));
    return absl::OkStatus();
  }

  bool IsByProduct(const InputFile& file) const {
    return has_ncbi_genome_ && !file.by_name && NcbiKindOf(file.path) == NcbiFile::kByProduct;
  }

  absl::Status CheckOptions() const {
    const ReadOptions& reading = options_.reading;
    const char* flag = nullptr;
    if (kind() != IndexKind::kSequences && reading.keep_case) flag = "--keep-case";
    if (kind() != IndexKind::kSequences && reading.ungap) flag = "--ungap";
    if (kind() != IndexKind::kSequences && reading.naming == Naming::kHeader)
      flag = "--names header";
    if (flag != nullptr)
      return absl::InvalidArgumentError(absl::StrCat(flag, " is only for FASTA and FASTQ"));
    if (kind() == IndexKind::kSequences || kind() == IndexKind::kFiles) return absl::OkStatus();
    if (reading.naming == Naming::kQualified) flag = "--names qualified";
    if (!reading.include.empty()) flag = "--include";
    if (!reading.exclude.empty()) flag = "--exclude";
    if (flag == nullptr) return absl::OkStatus();
    return absl::InvalidArgumentError(
        absl::StrCat(flag, " needs documents with names, and lines and graphs have none"));
  }

  // A source is left out once it has lost all its documents to the filter.
  absl::Status ReadIndex(const InputFile& file, DocumentSink& sink) {
    const std::optional<size_t> number = index_of_path_[file.path];
    if (!number) return absl::OkStatus();
    const IndexInput& index = indexes_[*number];
    const std::vector<std::string>& sources = index.sources();
    std::vector<bool> filtered(sources.size());
    size_t begun = 0;
    const auto begin_sources = [&](size_t end, bool needs_last) {
      for (; begun < end; ++begun) {
        if (!filtered[begun] || (needs_last && begun + 1 == end))
          RIF_RETURN_IF_ERROR(sink.BeginSource(sources[begun]));
      }
      return absl::OkStatus();
    };
    const auto choose = [&](IndexInput::Document& document) -> absl::StatusOr<bool> {
      if (kind() == IndexKind::kLines) return true;
      RIF_ASSIGN_OR_RETURN(document.name, index_names_->NameOf(*number, document, *namer_));
      document.name = namer_->Claim(document.name, file, false);
      if (kind() == IndexKind::kFiles) document.header = document.name;
      const bool kept = Keeps(document.name);
      if (!kept) filtered[document.source] = true;
      return kept;
    };
    const auto begin = [&](const IndexInput::Document& document) {
      RIF_RETURN_IF_ERROR(begin_sources(document.source + 1, true));
      return Begin(document.name, document.header, sink);
    };
    RIF_RETURN_IF_ERROR(index.Read(
        {choose, begin, [&](std::string_view text) { return Append(text, sink); }}, options_));
    return begin_sources(sources.size(), false);
  }

  absl::Status ReadWhole(const InputFile& file, InputWalk::Open open, DocumentSink& sink) {
    const bool graph = kind() == IndexKind::kGraph;
    if (graph && documents_ > 0)
      return absl::InvalidArgumentError("a graph is read from one DOT file");
    const std::string name =
        namer_->Claim(namer_->ForFile(options_.reading.naming, file), file, true);
    if (!Keeps(name)) return absl::OkStatus();
    RIF_ASSIGN_OR_RETURN(ByteStream stream, open(graph));
    if (graph) stream = AsPlainText(std::move(stream));
    RIF_RETURN_IF_ERROR(sink.BeginSource(file.path));
    RIF_RETURN_IF_ERROR(Begin(name, name, sink));
    while (!stream.Peek().empty()) RIF_RETURN_IF_ERROR(Pass(stream.Take(), sink));
    return stream.status();
  }

  absl::Status ReadLines(const InputFile& file, InputWalk::Open open, DocumentSink& sink) {
    RIF_ASSIGN_OR_RETURN(ByteStream stream, open(true));
    RIF_RETURN_IF_ERROR(sink.BeginSource(file.path));
    LineReader lines(AsPlainText(std::move(stream), true));
    while (!lines.Peek().empty()) {
      if (lines.at_line_start()) RIF_RETURN_IF_ERROR(Begin("", "", sink));
      RIF_RETURN_IF_ERROR(Pass(lines.TakePart(), sink));
    }
    return lines.status();
  }

  absl::Status ReadRecords(const InputFile& file, InputWalk::Open open, DocumentSink& sink) {
    const Naming naming = options_.reading.naming;
    if (IsByProduct(file)) {
      notes_.Add("skipped", file.path,
                 "genes, proteins or annotations beside a genome from NCBI; give such a file by "
                 "name to index it");
      return absl::OkStatus();
    }
    if (has_ncbi_genome_ && NcbiKindOf(file.path) == NcbiFile::kByProduct)
      notes_.Add("warning: beside its genome, indexing", file.path,
                 "each gene may then count twice");
    RIF_ASSIGN_OR_RETURN(ByteStream stream, open(true));
    if ((!lone_file_ || file.in_archive) && IsCompanionFile(file.path) &&
        SurveyFile(file, stream).companion) {
      notes_.Add("skipped", file.path, "not sequences, but what is often kept beside them");
      return absl::OkStatus();
    }
    if (unwanted_.contains(file.path) && !Keeps(namer_->ForFile(naming, file))) {
      notes_.Add("skipped", file.path, "not sequences, and left out by --include or --exclude");
      return absl::OkStatus();
    }
    RIF_RETURN_IF_ERROR(sink.BeginSource(file.path));
    LineReader lines(AsPlainText(std::move(stream)));
    using Letters = RecordReader::Letters;
    RecordReader records(
        lines, options_.reading.keep_case ? Letters::kChecked : Letters::kCheckedUpperCase);
    for (bool first = true;; first = false) {
      RIF_ASSIGN_OR_RETURN(const bool found, records.NextRecord());
      if (!found && first)
        notes_.Add("warning: there are no records in", file.path, "did a download or a tool fail?");
      if (!found) return absl::OkStatus();
      RIF_ASSIGN_OR_RETURN(std::string name,
                           namer_->ForRecord(naming, file, records.name(), records.header()));
      if (first && naming == Naming::kQualified)
        RIF_RETURN_IF_ERROR(namer_->AddToSample(SampleOrigin::Of(name, file.path, false), ""));
      name = namer_->Claim(name, file, false);
      const bool kept = Keeps(name);
      if (kept) RIF_RETURN_IF_ERROR(Begin(name, records.header(), sink));
      while (true) {
        RIF_ASSIGN_OR_RETURN(const std::string_view text, records.NextText());
        if (text.empty()) break;
        if (kept) RIF_RETURN_IF_ERROR(Pass(text, sink));
      }
    }
  }

  bool Keeps(const std::string& name) {
    const bool kept = filter_.Keeps(name);
    filtered_ |= !kept;
    return kept;
  }

  absl::Status Begin(std::string_view name, std::string_view header, DocumentSink& sink) {
    ++documents_;
    return sink.BeginDocument(name, header);
  }

  absl::Status Pass(std::string_view text, DocumentSink& sink) {
    const uint64_t done = walk_->bytes_read();
    if (options_.observer.progress && std::exchange(bytes_reported_, done) != done) {
      options_.observer.progress({"reading", done, walk_->total_bytes()});
    }
    return Append(text, sink);
  }

  absl::Status Append(std::string_view text, DocumentSink& sink) {
    if (!options_.reading.ungap) return sink.Append(text);
    std::erase_if(ungapped_.assign(text), [](char byte) { return byte == '-' || byte == '.'; });
    return ungapped_.empty() ? absl::OkStatus() : sink.Append(ungapped_);
  }

  WorkOptions options_;
  InputFormat format_;
  FileNotes notes_;
  NameFilter filter_;
  std::vector<IndexInput> indexes_;
  std::map<std::string, std::optional<size_t>> index_of_path_;
  std::optional<InputWalk> walk_;
  std::optional<IndexNames> index_names_;
  std::optional<DocumentNamer> namer_;
  absl::flat_hash_set<std::string> unwanted_;  // Files that the format was chosen without.
  std::string where_;                          // The inputs, for messages.
  std::string ungapped_;
  bool has_ncbi_genome_ = false;
  bool lone_file_ = false;
  bool filtered_ = false;
  uint64_t documents_ = 0;
  uint64_t bytes_reported_ = 0;
};

}  // namespace

absl::StatusOr<std::unique_ptr<CollectionReader>> CollectionReader::Open(
    std::span<const std::string> inputs, const WorkOptions& options, const std::string& output,
    const EarlierInput* earlier) {
  auto reader = std::make_unique<FileCollectionReader>(options);
  RIF_RETURN_IF_ERROR(reader->Prepare(inputs, output, earlier));
  return reader;
}

}  // namespace rif
