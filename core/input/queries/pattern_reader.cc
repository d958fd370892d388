#include "core/input/queries/pattern_reader.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/documents/file_names.h"
#include "core/input/documents/sniff.h"
#include "core/input/limits.h"
#include "core/input/queries/typed_sequence.h"

namespace rif {

absl::StatusOr<std::unique_ptr<PatternReader>> PatternReader::Open(
    const std::string& path, const PatternFileOptions& options) {
  RIF_ASSIGN_OR_RETURN(LineReader lines,
                       LineReader::Open(path, options.kind == PatternKind::kText));
  std::unique_ptr<PatternReader> reader(new PatternReader(std::move(lines), path, options));
  if (options.detect_format) RIF_RETURN_IF_ERROR(reader->DetectFormat());
  RIF_RETURN_IF_ERROR(reader->status());
  if (!reader->table_ && !(options.table.column + options.table.name_column).empty() &&
      options.table.column != "1") {
    return absl::InvalidArgumentError(
        Quote(path) + " is not read as a table of sequences, so it has no columns to choose from");
  }
  return reader;
}

absl::Status PatternReader::DetectFormat() {
  const std::string_view head = lines_.Peek(kSniffedBytes);
  RIF_RETURN_IF_ERROR(RefuseWorkbook(head, path_));
  const InputFormat format = SniffFormat(head);
  // No sequence starts with a record's mark, but other text may.
  const bool marked = options_.kind != PatternKind::kText && Trimmed(head).find_first_of(">@") == 0;
  if (marked || format == InputFormat::kFasta || format == InputFormat::kFastq ||
      (HasSequenceExtension(path_) && format != InputFormat::kAuto)) {
    records_.emplace(lines_, RecordReader::Letters::kAsTheyAre);
    if (options_.kind == PatternKind::kText) {
      Note("reading " + Quote(path_) +
           " as FASTA or FASTQ records; pass --lines if each line is a pattern");
    }
  } else if (options_.kind == PatternKind::kSequences) {
    if (const char* other = DescribeOtherSequenceFormat(head))
      return absl::InvalidArgumentError(
          absl::StrCat("cannot read patterns from ", Quote(path_), ": ", other));
    RIF_ASSIGN_OR_RETURN(table_, PatternTable::Find(head, path_, options_.table));
  }
  return absl::OkStatus();
}

bool PatternReader::Next(NamedPattern& pattern) {
  if (!records_ && !table_) return NextLine(pattern);
  if (!status_.ok()) return false;
  const absl::StatusOr<bool> found = records_ ? NextRecord(pattern) : NextRow(pattern);
  status_ = found.status();
  return found.value_or(false);
}

bool PatternReader::NextLine(NamedPattern& pattern) {
  while (const std::optional<std::string_view> line = lines_.TakeLine(kMaxPatternBytes)) {
    pattern = {{}, *line};
    if (options_.kind != PatternKind::kText && !SurelyAllLetters(*line)) {
      name_ = WithoutBlanks(*line);
      if (name_.starts_with(';')) continue;
      text_ = options_.kind == PatternKind::kLabels ? name_ : CleanSequence(name_);
      // Such as an empty row of a spreadsheet.
      if (options_.kind == PatternKind::kSequences &&
          (text_.starts_with('#') || text_.find_first_not_of(",\"") == std::string::npos))
        continue;
      pattern = {text_ == name_ ? std::string_view() : name_, text_};
    }
    if (pattern.pattern.empty()) continue;
    if (!std::exchange(at_first_, false) || options_.kind != PatternKind::kSequences ||
        !options_.detect_format || !IsHeaderWord(pattern.pattern, options_.table.nucleotides))
      return true;
    Note("taking " + Quote(*line) + " at the top of " + Quote(path_) + " for a header");
  }
  return false;
}

absl::StatusOr<bool> PatternReader::NextRow(NamedPattern& pattern) {
  const auto cell = [&](size_t column) {
    return column < cells_.size() ? std::string_view(cells_[column]) : "";
  };
  while (const std::optional<std::string_view> line = lines_.TakeLine(kMaxPatternBytes)) {
    if (lines_.line() < table_->first_line ||
        (table_->separator != ';' && Trimmed(*line).starts_with(';')))
      continue;
    RIF_RETURN_IF_ERROR(table_->ReadRow(*line, lines_, cells_));
    const auto is_sequence = [&](size_t column) {
      return LikenessOf(cell(column), table_->nucleotides) != Likeness::kNone;
    };
    const bool alone = cells_.size() == 1 && is_sequence(0);
    const size_t column = alone ? 0 : table_->column;
    if ((cell(0).starts_with('#') && !is_sequence(column)) ||
        (cell(column) == table_->header && !table_->header.empty()))
      continue;
    text_ = CleanSequence(cell(column));
    if (text_.empty()) {
      const bool blank = std::ranges::all_of(
          cells_, [](const std::string& text) { return CleanSequence(text).empty(); });
      if (!blank && !std::exchange(warned_of_gap_, true)) {
        Note(absl::StrCat("warning: line ", lines_.line(), " of ", Quote(path_),
                          " has no pattern in column ", column + 1, "; such rows are skipped"));
      }
      continue;
    }
    pattern = {table_->name_column && !alone ? cell(*table_->name_column) : "", text_};
    if (std::exchange(at_first_, false)) {
      Note(absl::StrCat("reading ", Quote(path_), " as a table from line ", lines_.line(),
                        ", whose pattern is ", Quote(text_),
                        pattern.name.empty() ? "" : " and name " + Quote(pattern.name),
                        "; --column and --name-column choose others"));
    }
    return true;
  }
  return false;
}

absl::StatusOr<bool> PatternReader::NextRecord(NamedPattern& pattern) {
  RIF_ASSIGN_OR_RETURN(const bool found, records_->NextRecord());
  if (!found) return false;
  const std::string_view header = Trimmed(records_->header());
  const std::string_view name =
      options_.whole_headers && !header.empty() ? header : records_->name();
  WarnIfRepeated(name);
  for (text_.clear(); text_.size() <= kMaxPatternBytes;) {
    RIF_ASSIGN_OR_RETURN(const std::string_view text, records_->NextText());
    text_ += text;
    if (!text.empty()) continue;
    if (options_.kind == PatternKind::kSequences) {
      if (!SurelyAllLetters(text_)) text_ = CleanSequence(text_);
    } else if (text_.empty()) {
      return lines_.Fault("the pattern " + Quote(name) + " is empty");
    }
    pattern = {name, text_};
    return true;
  }
  return lines_.Fault(
      absl::StrCat("the pattern is longer than the limit of ", kMaxPatternBytes, " bytes"));
}

void PatternReader::WarnIfRepeated(std::string_view name) {
  // A file of reads may have billions.
  constexpr size_t kMostNames = 10'000;
  if (!names_) return;
  const bool repeated = !names_->emplace(name).second;
  if (repeated) {
    Note("warning: several queries in " + Quote(path_) + " are named " + Quote(name) +
         (options_.whole_headers ? "" : "; --names header names them by their whole headers"));
  }
  if (repeated || names_->size() == kMostNames) names_.reset();
}

void PatternReader::Note(const std::string& text) const {
  if (options_.note) options_.note(text);
}

}  // namespace rif
