#include "core/input/documents/sniff.h"

#include <algorithm>
#include <initializer_list>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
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

bool StartsWithAny(std::string_view text, std::initializer_list<const char*> marks) {
  return std::ranges::any_of(marks, [&](const char* mark) { return text.starts_with(mark); });
}

std::string_view FirstLine(std::string_view text) {
  return Trimmed(text.substr(0, text.find('\n')));
}

// Bases, or a line of protein that is too long to be a word.
bool IsSurelySequence(std::string_view line) {
  const auto is_base = [](char byte) { return IsNucleotide(absl::ascii_toupper(byte)); };
  return (line.size() >= 4 && absl::ascii_isalpha(line[0]) && std::ranges::all_of(line, is_base)) ||
         (line.size() >= 30 && std::ranges::all_of(line, absl::ascii_isupper));
}

bool HasFastaBelowATitle(std::string_view head) {
  constexpr int kMostTitleLines = 20;
  for (int line = 0; line < kMostTitleLines; ++line) {
    head = AfterFirst(head, "\n");
    if (head.starts_with('>')) return IsSurelySequence(FirstLine(AfterFirst(head, "\n")));
  }
  return false;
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

bool LooksLikeProse(std::string_view head) {
  std::string_view body = Trimmed(head);
  while (body.starts_with('>') || body.starts_with(';')) body = AfterFirst(body, "\n");
  const std::vector<absl::string_view> words =
      absl::StrSplit(ToAbsl(FirstLine(body)), ' ', absl::SkipEmpty());
  const auto is_plain_word = [](absl::string_view word) {
    // Sequences are printed in blocks of ten.
    return word.size() != 10 && std::ranges::any_of(word, [](char byte) {
             return absl::ascii_islower(byte) && !IsNucleotide(absl::ascii_toupper(byte));
           });
  };
  return words.size() > 1 && std::any_of(words.begin(), words.end() - 1, is_plain_word);
}

const char* DescribeOtherSequenceFormat(std::string_view head) {
  head = Trimmed(head);
  const auto starts = [&](std::initializer_list<const char*> marks) {
    return StartsWithAny(head, marks);
  };
  if (starts({"LOCUS ", "ID   "}))
    return "it looks like GenBank or EMBL; convert it to FASTA, for example with any2fasta";
  if (starts({"BAM\1", "CRAM", "@HD\t", "@SQ\t"}))
    return "it looks like BAM, CRAM or SAM; convert it with `samtools fasta`";
  if (starts({"##fileformat=VCF", "BCF\2"}))
    return "it looks like VCF or BCF; write each haplotype as FASTA with `bcftools consensus`";
  if (starts({"##gff-version"}))
    return "it looks like GFF3; `sed '1,/^##FASTA/d'` gives its sequences, if it has any";
  if (starts({"C'A\x1a",
              "\x1a"
              "A'C"}))
    return "it looks like 2bit; convert it with twoBitToFa";
  if (starts({"GBZ "})) return "it looks like GBZ; convert it with `vg paths --extract-fasta`";
  if (starts({"NCBI.sra"})) return "it looks like SRA; convert it with fasterq-dump";
  if (starts({"ABIF"}))
    return "it looks like a Sanger trace; convert it with `seqret -sformat abi`";
  if (starts({"CLUSTAL", "# STOCKHOLM", "#NEXUS", "##maf"}))
    return "it looks like an alignment; convert it to FASTA, for example with any2fasta";
  if (HasFastaBelowATitle(head))
    return "it looks like FASTA below a title; delete the lines above the first '>'";
  while (head.starts_with('#')) head = AfterFirst(head, "\n");
  if (starts({"H\tVN:"}) ||
      (starts({"S\t", "H\t", "L\t"}) && head.find("\nS\t") != std::string_view::npos) ||
      (starts({"S\t"}) &&
       IsSurelySequence(FirstLine(AfterFirst(head.substr(2), "\t")).substr(0, 4))))
    return "it looks like GFA; write its paths as FASTA, for example with `odgi paths -f`";
  return nullptr;
}

absl::Status RefuseWorkbook(std::string_view head, const std::string& path) {
  if (!StartsWithAny(head, {"PK\3\4", "\xd0\xcf\x11\xe0", "{\\rtf"})) return absl::OkStatus();
  return absl::InvalidArgumentError(
      Quote(path) +
      " looks like a workbook, a word processor's file or a zip archive; "
      "save it as CSV or plain text");
}

std::string DescribeNonSequence(std::string_view head) {
  if (const char* format = DescribeOtherSequenceFormat(head)) return format;
  const auto starts = [&](std::initializer_list<const char*> marks) {
    return StartsWithAny(Trimmed(head), marks);
  };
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

}  // namespace rif
