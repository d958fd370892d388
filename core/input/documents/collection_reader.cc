#include "core/input/documents/collection_reader.h"

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/documents/input_files.h"
#include "core/input/documents/record_reader.h"
#include "core/input/documents/sniff.h"
#include "core/input/limits.h"

namespace rif {
namespace {

// Lets the head of a stream be decoded without using it up.
class HeadSource : public ByteSource {
 public:
  explicit HeadSource(std::string_view bytes) : bytes_(bytes) {}
  absl::StatusOr<size_t> Read(std::span<char> space) override {
    const size_t count = bytes_.copy(space.data(), space.size());
    bytes_.remove_prefix(count);
    return count;
  }

 private:
  std::string_view bytes_;
};

class FileCollectionReader : public CollectionReader {
 public:
  FileCollectionReader(std::vector<InputFile> files, InputFormat format, Observer observer)
      : files_(std::move(files)), format_(format), observer_(std::move(observer)) {
    const bool known = std::ranges::all_of(files_, &InputFile::regular);
    for (const InputFile& file : files_) total_bytes_ += known ? file.bytes : 0;
  }

  absl::Status SettleFormat() {
    if (format_ == InputFormat::kAuto) RIF_RETURN_IF_ERROR(DetectFormat());
    if (format_ == InputFormat::kDot && files_.size() > 1)
      return absl::InvalidArgumentError("a graph is read from one DOT file");
    return absl::OkStatus();
  }

  IndexKind kind() const override {
    if (format_ == InputFormat::kLines) return IndexKind::kLines;
    if (format_ == InputFormat::kFiles) return IndexKind::kFiles;
    return format_ == InputFormat::kDot ? IndexKind::kGraph : IndexKind::kSequences;
  }

  void ReserveName(std::string_view name) override { name_uses_.emplace(name, 1); }

  absl::Status ReadInto(DocumentSink& sink) override {
    for (size_t i = 0; i < files_.size(); ++i) {
      RIF_ASSIGN_OR_RETURN(
          ByteStream stream,
          OpenFile(i, kind() != IndexKind::kFiles || files_[i].folder.empty(), &bytes_read_));
      RIF_RETURN_IF_ERROR(sink.BeginSource(files_[i].path));
      RIF_RETURN_IF_ERROR(ReadFile(files_[i], std::move(stream), sink));
    }
    name_uses_ = {};
    if (documents_ == 0) {
      return absl::InvalidArgumentError(files_.size() == 1
                                            ? "there are no documents in " + Quote(files_[0].path)
                                            : "there are no documents in the input");
    }
    if (renamed_ > 0)
      Note(absl::StrCat("renamed ", renamed_, " document(s) whose names were taken, such as ",
                        first_renaming_));
    return absl::OkStatus();
  }

 private:
  void Note(const std::string& text) const {
    if (observer_.note) observer_.note(text);
  }

  absl::StatusOr<ByteStream> OpenFile(size_t index, bool decompress, uint64_t* bytes_read) {
    if (auto pipe = sniffed_pipes_.extract(index)) return std::move(pipe.mapped());
    RIF_ASSIGN_OR_RETURN(ByteStream stream, ByteStream::Open(files_[index].path, bytes_read));
    return decompress ? Decompressed(std::move(stream)) : std::move(stream);
  }

  // kAuto for a blank file.
  absl::StatusOr<InputFormat> SniffFile(size_t index) {
    const InputFile& file = files_[index];
    RIF_ASSIGN_OR_RETURN(ByteStream stream,
                         OpenFile(index, true, file.regular ? nullptr : &bytes_read_));
    ByteStream text =
        AsPlainText({std::make_unique<HeadSource>(stream.Peek(kSniffedBytes)), file.path});
    const std::string_view head = text.Peek(kSniffedBytes);
    InputFormat format = SniffFormat(head);
    const bool named_as_sequences = HasSequenceExtension(file.path);
    // In a folder, a broken archive is just another file.
    if (named_as_sequences || file.folder.empty()) RIF_RETURN_IF_ERROR(stream.status());
    if (named_as_sequences && format == InputFormat::kFiles) {
      // The parser says where it goes wrong.
      if (Trimmed(head).find_first_of(">@") != 0 || head.starts_with("@HD\t") ||
          head.starts_with("@SQ\t")) {
        return absl::InvalidArgumentError(Quote(file.path) +
                                          " is not FASTA or FASTQ: " + DescribeNonSequence(head));
      }
      format = InputFormat::kFasta;
    }
    if (named_as_sequences && format == InputFormat::kAuto) format = InputFormat::kFasta;
    if (!file.regular) sniffed_pipes_.emplace(index, std::move(stream));
    return format == InputFormat::kDot && files_.size() > 1 ? InputFormat::kFiles : format;
  }

  absl::Status DetectFormat() {
    const InputFile* sequences = nullptr;
    const InputFile* other = nullptr;
    for (size_t i = 0; i < files_.size(); ++i) {
      RIF_ASSIGN_OR_RETURN(const InputFormat format, SniffFile(i));
      if (format == InputFormat::kAuto) continue;
      format_ = format;
      (format == InputFormat::kFasta || format == InputFormat::kFastq ? sequences : other) =
          &files_[i];
      if (sequences != nullptr && other != nullptr) {
        return absl::InvalidArgumentError(absl::StrCat(
            Quote(sequences->path), " looks like FASTA or FASTQ, but ", Quote(other->path),
            " does not; name only the sequence files, as in FOLDER/*.fa.gz, or pass --format files "
            "to index all as they "
            "are"));
      }
    }
    // Nothing but blank files has no documents, unless the user asks for them as files.
    if (format_ == InputFormat::kAuto) {
      format_ = InputFormat::kFasta;
      return absl::OkStatus();
    }
    const char* chosen = format_ == InputFormat::kFasta   ? "fasta"
                         : format_ == InputFormat::kFastq ? "fastq"
                         : format_ == InputFormat::kDot   ? "dot"
                                                          : "files";
    Note(absl::StrCat("reading ", files_.size(), " file(s) as --format ", chosen));
    return absl::OkStatus();
  }

  absl::Status ReadFile(const InputFile& file, ByteStream stream, DocumentSink& sink) {
    if (kind() == IndexKind::kFiles || kind() == IndexKind::kGraph) {
      if (kind() == IndexKind::kGraph) stream = AsPlainText(std::move(stream));
      RIF_RETURN_IF_ERROR(Begin(UniqueName(file.name, file), sink));
      while (!stream.Peek().empty()) RIF_RETURN_IF_ERROR(Pass(stream.Take(), sink));
      return stream.status();
    }
    LineReader lines(AsPlainText(std::move(stream), kind() == IndexKind::kLines));
    if (kind() == IndexKind::kLines) {
      while (!lines.Peek().empty()) {
        if (lines.at_line_start()) RIF_RETURN_IF_ERROR(Begin("", sink));
        RIF_RETURN_IF_ERROR(Pass(lines.TakePart(), sink));
      }
      return lines.status();
    }
    for (RecordReader records(lines, true);;) {
      RIF_ASSIGN_OR_RETURN(const bool found, records.NextRecord());
      if (!found) return absl::OkStatus();
      RIF_RETURN_IF_ERROR(Begin(UniqueName(records.name(), file), sink));
      while (true) {
        RIF_ASSIGN_OR_RETURN(const std::string_view text, records.NextText());
        if (text.empty()) break;
        RIF_RETURN_IF_ERROR(Pass(text, sink));
      }
    }
  }

  std::string UniqueName(const std::string& name, const InputFile& file) {
    if (name_uses_.emplace(name, 1).second) return name;
    const std::string qualified =
        (kind() == IndexKind::kFiles && !file.folder.empty() ? file.folder
                                                             : FileStem(file.path) + "#") +
        name;
    std::string unique = qualified;
    while (!name_uses_.emplace(unique, 1).second)
      unique = absl::StrCat(qualified, "#", ++name_uses_[qualified]);
    if (renamed_++ == 0) first_renaming_ = Quote(name) + " to " + Quote(unique);
    return unique;
  }

  absl::Status Begin(const std::string& name, DocumentSink& sink) {
    if (++documents_ > kMaxDocuments) {
      return absl::ResourceExhaustedError(
          absl::StrCat("there are more documents than the limit of ", kMaxDocuments));
    }
    return sink.BeginDocument(name);
  }

  absl::Status Pass(std::string_view text, DocumentSink& sink) {
    if (observer_.progress && std::exchange(bytes_reported_, bytes_read_) != bytes_read_) {
      observer_.progress({"reading", bytes_read_, total_bytes_});
    }
    return sink.Append(text);
  }

  const std::vector<InputFile> files_;
  InputFormat format_;
  const Observer observer_;
  std::map<size_t, ByteStream> sniffed_pipes_;
  absl::flat_hash_map<std::string, uint64_t> name_uses_;
  uint64_t documents_ = 0;
  uint64_t renamed_ = 0;
  std::string first_renaming_;
  uint64_t total_bytes_ = 0;
  uint64_t bytes_read_ = 0;
  uint64_t bytes_reported_ = 0;
};

}  // namespace

absl::StatusOr<std::unique_ptr<CollectionReader>> CollectionReader::Open(
    std::span<const std::string> inputs, InputFormat format, const std::string& output,
    const Observer& observer) {
  RIF_ASSIGN_OR_RETURN(std::vector<InputFile> files, ListInputFiles(inputs, output, observer));
  if (files.empty()) {
    return absl::InvalidArgumentError(inputs.empty()
                                          ? "there are no documents: no input was given"
                                          : "there are no documents in " + Quote(inputs[0]));
  }
  auto reader = std::make_unique<FileCollectionReader>(std::move(files), format, observer);
  RIF_RETURN_IF_ERROR(reader->SettleFormat());
  return reader;
}

}  // namespace rif
