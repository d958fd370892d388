#include "core/input/documents/format_survey.h"

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/bytes/archive_reader.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/documents/file_names.h"
#include "core/input/documents/sniff.h"

namespace rif {
namespace {

const char* FormatWord(InputFormat format) {
  return format == InputFormat::kFasta   ? "fasta"
         : format == InputFormat::kFastq ? "fastq"
         : format == InputFormat::kDot   ? "dot"
                                         : "files";
}

// A source tree may have a few such files by right.
void WarnOfMisfits(const std::vector<InputFile>& files, const std::vector<SurveyedFile>& surveyed,
                   FileNotes& notes) {
  size_t misfits = 0;
  size_t others = 0;
  for (const SurveyedFile& file : surveyed) {
    misfits += file.misfit != nullptr;
    others += file.misfit == nullptr && !file.companion;
  }
  for (size_t i = 0; i < files.size(); ++i) {
    if (surveyed[i].misfit == nullptr || (!files[i].by_name && misfits < others)) continue;
    notes.Add("warning: indexing the raw bytes of", files[i].path,
              absl::StrCat(surveyed[i].misfit, ", or pass --format files if this is meant"));
  }
}

}  // namespace

SurveyedFile SurveyFile(const InputFile& file, ByteStream& stream) {
  const bool archive = ArchiveReader::Recognises(stream);
  ByteStream text = AsPlainText(ByteStream::Over(stream.Peek(kSniffedBytes), file.path));
  const std::string_view head = text.Peek(kSniffedBytes);
  SurveyedFile surveyed = {SniffFormat(head)};
  const bool by_its_name = IsCompanionFile(file.path);
  if (IsSequenceFormat(surveyed.format)) {
    surveyed.prose = LooksLikeProse(head);
    if (!HasProseExtension(file.path) && !(by_its_name && surveyed.prose)) return surveyed;
    surveyed = {InputFormat::kFiles};
  }
  surveyed.companion = by_its_name;
  if (surveyed.companion) {
    // It may be all that was given.
    if (head.starts_with("##gff-version")) surveyed.misfit = DescribeOtherSequenceFormat(head);
    return surveyed;
  }
  const bool named_as_sequences = HasSequenceExtension(file.path);
  // In a folder, a broken compressed file is just another file.
  if (named_as_sequences || file.by_name) surveyed.fault = stream.status();
  if (!named_as_sequences) {
    surveyed.misfit = archive
                          ? "it looks like an archive, which is opened only if it is given by name"
                      : file.path.ends_with(".agc")  // It has no mark of its own.
                          ? "it looks like AGC; convert it with `agc getcol`"
                          : DescribeOtherSequenceFormat(head);
    return surveyed;
  }
  // If it starts as a record does, the parser says where it goes wrong.
  if (surveyed.format == InputFormat::kFiles &&
      (Trimmed(head).find_first_of(">@") != 0 || head.starts_with("@HD\t") ||
       head.starts_with("@SQ\t"))) {
    surveyed.fault.Update(absl::InvalidArgumentError(
        Quote(file.path) + " is not FASTA or FASTQ: " + DescribeNonSequence(head)));
  } else if (surveyed.format != InputFormat::kDot) {
    surveyed.format = InputFormat::kFasta;
  }
  return surveyed;
}

absl::StatusOr<InputFormat> ChooseFormat(const std::vector<InputFile>& files,
                                         const std::vector<SurveyedFile>& surveyed,
                                         absl::FunctionRef<bool(const InputFile&)> is_wanted,
                                         FileNotes& notes) {
  InputFormat format = InputFormat::kAuto;
  const InputFile* sequences = nullptr;
  const InputFile* other = nullptr;
  bool has_companions = false;
  for (size_t i = 0; i < files.size(); ++i) {
    const SurveyedFile& file = surveyed[i];
    if (!IsSequenceFormat(file.format) && !is_wanted(files[i])) continue;
    RIF_RETURN_IF_ERROR(file.fault);
    if (file.format == InputFormat::kAuto) continue;
    has_companions |= file.companion;
    if (file.companion) continue;
    format =
        file.format == InputFormat::kDot && files.size() > 1 ? InputFormat::kFiles : file.format;
    (IsSequenceFormat(format) ? sequences : other) = &files[i];
    if (file.prose) {
      notes.Add("warning: reading as FASTA", files[i].path,
                "it looks like prose; pass --format files to keep it as it is");
    }
    if (sequences != nullptr && other != nullptr) {
      const char* misfit = surveyed[other - files.data()].misfit;
      return absl::InvalidArgumentError(absl::StrCat(
          Quote(sequences->path), " looks like FASTA or FASTQ, but ", Quote(other->path),
          " does not", misfit != nullptr ? absl::StrCat(" (", misfit, ")") : "",
          "; leave it out with --exclude, or pass --format files to index all as they are"));
    }
  }
  // Nothing but blank files has no documents, unless the user asks for them as files.
  if (format == InputFormat::kAuto && !has_companions) return InputFormat::kFasta;
  if (format == InputFormat::kAuto) format = InputFormat::kFiles;
  notes.Tell(absl::StrCat("reading ", files.size(), " file(s) as --format ", FormatWord(format)));
  if (format == InputFormat::kFiles) WarnOfMisfits(files, surveyed, notes);
  return format;
}

}  // namespace rif
