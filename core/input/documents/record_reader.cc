#include "core/input/documents/record_reader.h"

#include <algorithm>
#include <iterator>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/base/nucleotides.h"
#include "core/base/packed_array.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/documents/sniff.h"
#include "core/input/limits.h"

namespace rif {
namespace {

// Old editors end a file with control-Z.
bool IsBlankByte(char byte) { return absl::ascii_isspace(byte) || byte == '\x1a'; }

// Copies whole words while they hold only letters, clearing `case_bits`. Returns the bytes copied.
size_t CopyLetters(std::string_view from, char* to, uint64_t case_bits) {
  constexpr uint64_t kEach = 0x0101010101010101;
  size_t at = 0;
  for (; at + 8 <= from.size(); at += 8) {
    const uint64_t word = LoadWord(from.data() + at);
    const uint64_t upper = word & 0x5f * kEach;
    const uint64_t letters =
        (upper + (0x80 - 'A') * kEach) & ~(upper + (0x7f - 'Z') * kEach) & ~word;
    if ((letters & 0x80 * kEach) != 0x80 * kEach) break;
    StoreWord(to + at, word & ~(case_bits * kEach));
  }
  return at;
}

}  // namespace

void RecordReader::SkipLine() {
  do {
    lines_.TakePart();
  } while (!lines_.at_line_start());
}

char RecordReader::FirstOfLine() {
  for (std::string_view next = lines_.Peek(); !next.empty(); next = lines_.Peek()) {
    if (next[0] == '\n' || next[0] == ';') {
      SkipLine();
    } else if (IsBlankByte(next[0])) {
      lines_.SkipWithinLine(1);
    } else if (next[0] == '\xef' && lines_.Peek(3).starts_with("\xef\xbb\xbf")) {
      lines_.SkipWithinLine(3);  // The byte-order mark of a concatenated file.
    } else {
      return lines_.Peek()[0] == '\0' ? '\1' : lines_.Peek()[0];
    }
  }
  return '\0';
}

absl::StatusOr<bool> RecordReader::NextRecord() {
  if (before_quality_) RIF_RETURN_IF_ERROR(ReadQuality(false));
  const char mark = FirstOfLine();
  RIF_RETURN_IF_ERROR(lines_.status());
  if (mark == '\0') return false;
  if (mark != '>' && mark != '@') {
    const std::string problem = records_ == 0 ? "this is not FASTA or FASTQ: " +
                                                    DescribeNonSequence(lines_.Peek(kSniffedBytes))
                                              : "a FASTQ record must start with '@'";
    lines_.TakePart();
    return lines_.Fault(problem);
  }
  before_quality_ = fastq_ = mark == '@';
  ++records_;
  length_ = 0;
  // Descriptions may be far longer than names.
  std::string_view header = lines_.TakeLine(256 * kMaxNameBytes).value_or(">");
  RIF_RETURN_IF_ERROR(lines_.status());
  header_ = header.substr(1);
  header = Trimmed(header_);
  name_.assign(header.begin(), std::ranges::find_if(header, IsBlankByte));
  if (name_.empty()) name_ = absl::StrCat(records_);
  if (name_.size() > kMaxNameBytes) {
    return lines_.Fault(
        absl::StrCat("the name is longer than the limit of ", kMaxNameBytes, " bytes"));
  }
  return true;
}

absl::StatusOr<std::string_view> RecordReader::NextText() {
  constexpr size_t kEnough = 1 << 16;
  for (text_size_ = 0; text_size_ < kEnough;) {
    if (lines_.at_line_start()) {
      const char first = FirstOfLine();
      if (first == '\0' || (fastq_ ? first == '+' || first == '@' : first == '>')) break;
    }
    RIF_RETURN_IF_ERROR(AddText(lines_.TakePart()));
  }
  RIF_RETURN_IF_ERROR(lines_.status());
  length_ += text_size_;
  return std::string_view(text_.data(), text_size_);
}

absl::Status RecordReader::AddText(std::string_view part) {
  if (text_.size() < text_size_ + part.size()) text_.resize(text_size_ + part.size());
  char* next = text_.data() + text_size_;
  const bool upper_case = letters_ == Letters::kCheckedUpperCase;
  while (!part.empty()) {
    const size_t copied = CopyLetters(part, next, upper_case ? 0x20 : 0);
    next += copied;
    for (const char byte : part.substr(copied, 8)) {
      if (IsBlankByte(byte)) continue;
      if (letters_ != Letters::kAsTheyAre && !absl::ascii_isalpha(byte) && !IsSequenceMark(byte)) {
        return lines_.Fault(
            absl::StrCat("the sequence of ", Quote(name_), " has ", Quote({&byte, 1}),
                         byte == '>' ? "; were files joined without a line end between them?"
                                     : ", which is no letter; to index other text pass --format "
                                       "lines or --format files"));
      }
      *next++ = upper_case ? absl::ascii_toupper(byte) : byte;
    }
    part.remove_prefix(std::min(part.size(), copied + 8));
  }
  text_size_ = next - text_.data();
  return absl::OkStatus();
}

absl::StatusOr<std::string_view> RecordReader::TakeQuality() {
  quality_.clear();
  if (before_quality_) RIF_RETURN_IF_ERROR(ReadQuality(true));
  return quality_;
}

// Quality lines may start with any mark, so only their length tells where they end.
absl::Status RecordReader::ReadQuality(bool keep) {
  before_quality_ = false;
  const auto broken = [&](const std::string& how) {
    return lines_.Fault("the FASTQ record " + Quote(name_) + how);
  };
  if (FirstOfLine() != '+') return broken(" is cut short: it has no '+' line");
  SkipLine();
  uint64_t seen = 0;
  absl::Status odd_byte;  // The likely cause, should the lengths differ.
  while (seen < length_ || !lines_.at_line_start()) {
    if (lines_.at_line_start() && lines_.Peek().empty())
      return odd_byte.ok() ? broken(" is cut short in its quality") : odd_byte;
    const std::string_view part = lines_.TakePart();
    const auto is_usual = [](char byte) { return byte > ' ' && byte <= '~'; };
    const size_t usual = std::ranges::count_if(part, is_usual);
    if (keep && seen <= length_) std::ranges::copy_if(part, std::back_inserter(quality_), is_usual);
    seen += usual;
    if (usual == part.size()) continue;
    seen += std::ranges::count_if(part, [](char byte) { return static_cast<uint8_t>(byte) > '~'; });
    const std::string_view inner = Trimmed(part);
    if (const auto* odd = std::ranges::find_if_not(inner, is_usual);
        odd != inner.end() && odd_byte.ok())
      odd_byte = broken(" has " + Quote({odd, 1}) + " in its quality, which is no score");
  }
  if (seen == length_) return absl::OkStatus();
  return odd_byte.ok() ? broken(" has a quality and a sequence of different lengths") : odd_byte;
}

}  // namespace rif
