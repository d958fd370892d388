#include "core/input/queries/pattern_reader.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/base/packed_array.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/documents/sniff.h"
#include "core/input/limits.h"

namespace rif {
namespace {

// Letters have bit 6 set; white space and ";" do not.
bool SurelyHasNoSpace(std::string_view line) {
  constexpr uint64_t kBit6 = 0x4040404040404040;
  if (line.size() < 8) return false;
  uint64_t all = LoadWord(line.data() + line.size() - 8);
  for (size_t at = 0; at + 8 < line.size(); at += 8) all &= LoadWord(line.data() + at);
  return (all & kBit6) == kBit6;
}

}  // namespace

absl::StatusOr<std::unique_ptr<PatternReader>> PatternReader::Open(
    const std::string& path, const PatternFileOptions& options) {
  RIF_ASSIGN_OR_RETURN(LineReader lines, LineReader::Open(path, !options.sequences));
  std::unique_ptr<PatternReader> reader(new PatternReader(std::move(lines), options.sequences));
  const std::string_view head = reader->lines_.Peek(kSniffedBytes);
  const InputFormat format = SniffFormat(head);
  // No sequence starts with a record's mark, but other text may.
  const bool marked = options.sequences && Trimmed(head).find_first_of(">@") == 0;
  if (options.detect_records &&
      (marked || format == InputFormat::kFasta || format == InputFormat::kFastq ||
       (HasSequenceExtension(path) && format != InputFormat::kAuto))) {
    reader->records_.emplace(reader->lines_, false);
  }
  RIF_RETURN_IF_ERROR(reader->status());
  return reader;
}

bool PatternReader::Next(NamedPattern& pattern) {
  if (records_) {
    if (!status_.ok()) return false;
    const absl::StatusOr<bool> found = NextRecord(pattern);
    status_ = found.status();
    return found.value_or(false);
  }
  while (const std::optional<std::string_view> line = lines_.TakeLine(kMaxPatternBytes)) {
    pattern = {{}, *line};
    if (sequences_ && !SurelyHasNoSpace(*line)) {
      text_ = *line;
      std::erase_if(text_, [](char byte) { return absl::ascii_isspace(byte) || byte == '\x1a'; });
      if (text_.starts_with("\xef\xbb\xbf")) text_.erase(0, 3);
      pattern.pattern = text_.starts_with(';') ? std::string_view() : text_;
    }
    if (!pattern.pattern.empty()) return true;
  }
  return false;
}

absl::StatusOr<bool> PatternReader::NextRecord(NamedPattern& pattern) {
  RIF_ASSIGN_OR_RETURN(const bool found, records_->NextRecord());
  if (!found) return false;
  for (text_.clear(); text_.size() <= kMaxPatternBytes;) {
    RIF_ASSIGN_OR_RETURN(const std::string_view text, records_->NextText());
    if (text.empty() && text_.empty())
      return lines_.Fault("the pattern " + Quote(records_->name()) + " is empty");
    pattern = {records_->name(), text_ += text};
    if (text.empty()) return true;
  }
  return lines_.Fault(
      absl::StrCat("the pattern is longer than the limit of ", kMaxPatternBytes, " bytes"));
}

}  // namespace rif
