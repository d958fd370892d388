#include "core/input/documents/sniff.h"

#include <algorithm>
#include <filesystem>
#include <initializer_list>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "core/base/nucleotides.h"
#include "core/base/strings.h"
#include "core/input/bytes/line_reader.h"

namespace rif {
namespace {

std::string_view AfterFirst(std::string_view text, std::string_view mark) {
  const size_t at = text.find(mark);
  return at == std::string_view::npos ? "" : Trimmed(text.substr(at + mark.size()));
}

bool IsSequenceLine(std::string_view line) {
  return std::ranges::all_of(line, [](char byte) {
    return absl::ascii_isalpha(byte) || absl::ascii_isspace(byte) || IsSequenceMark(byte);
  });
}

bool StartsDot(std::string_view text) {
  while (text.starts_with("//") || text.starts_with('#') || text.starts_with("/*")) {
    text = AfterFirst(text, text.starts_with("/*") ? "*/" : "\n");
  }
  if (absl::StartsWithIgnoreCase(ToAbsl(text), "strict")) text = Trimmed(text.substr(6));
  return absl::StartsWithIgnoreCase(ToAbsl(text), "digraph") &&
         text.find('{') != std::string_view::npos && !absl::ascii_isalnum(text[7]);
}

bool IsOneOf(const std::filesystem::path& extension, std::initializer_list<const char*> choices) {
  return std::ranges::find(choices, absl::AsciiStrToLower(extension.string())) != choices.end();
}

std::filesystem::path WithoutCompressionSuffix(const std::filesystem::path& path) {
  return IsOneOf(path.extension(), {".gz", ".bgz", ".xz", ".zst", ".bz2"}) ? path.stem()
                                                                           : path.filename();
}

}  // namespace

InputFormat SniffFormat(std::string_view head) {
  head = Trimmed(head);
  if (head.empty()) return InputFormat::kAuto;
  if (StartsDot(head)) return InputFormat::kDot;
  while (head.starts_with(';')) head = AfterFirst(head, "\n");
  std::string_view body = AfterFirst(head, "\n");
  if (head.starts_with('>')) {
    while (body.starts_with('>') || body.starts_with(';')) body = AfterFirst(body, "\n");
    if (IsSequenceLine(body.substr(0, body.find('\n')))) return InputFormat::kFasta;
  }
  if (head.starts_with('@') && !body.empty() &&
      (body[0] == '+' || IsSequenceLine(body.substr(0, body.find("\n+"))))) {
    return InputFormat::kFastq;
  }
  return InputFormat::kFiles;
}

std::string DescribeNonSequence(std::string_view head) {
  head = Trimmed(head);
  const auto starts = [&](std::initializer_list<const char*> marks) {
    return std::ranges::any_of(marks, [&](const char* mark) { return head.starts_with(mark); });
  };
  if (starts({"LOCUS ", "ID   "}))
    return "it looks like GenBank or EMBL; convert it to FASTA, for example with any2fasta";
  if (starts({"BAM\1", "CRAM", "@HD\t", "@SQ\t"}))
    return "it looks like BAM, CRAM or SAM; convert it with `samtools fasta`";
  if (starts({"<"}))
    return "it looks like a saved web page (HTML or XML); download the file again, or pass "
           "--format files";
  if (starts({"PK\3\4", "{\\rtf"}))
    return "it looks like a zip archive or a word processor's file; unpack it or save it as plain "
           "text";
  if (starts({"\x89RIF"})) return "it looks like a rif index; `rif decompress` restores its input";
  if (starts({"version https://git-lfs"}))
    return "it looks like a Git LFS pointer; run `git lfs pull`";
  return "it does not start with a '>' or '@' record; to index other text pass --format lines or "
         "--format files";
}

std::string FileStem(const std::string& path) {
  return path == "-" ? "stdin" : WithoutCompressionSuffix(path).stem().string();
}

bool HasSequenceExtension(const std::string& path) {
  return IsOneOf(WithoutCompressionSuffix(path).extension(),
                 {".fa", ".fasta", ".fna", ".faa", ".ffn", ".fas", ".fsa", ".fq", ".fastq"});
}

}  // namespace rif
