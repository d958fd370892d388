#include "core/input/queries/pattern_reader.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/documents/file_names.h"
#include "core/input/documents/sniff.h"
#include "core/input/limits.h"
#include "core/input/queries/oligo_names.h"
#include "core/input/queries/typed_sequence.h"

namespace rif {

std::string ModificationNote(const NamedPattern& query) {
  return absl::StrCat("dyes and other modifications are left out: ",
                      query.name.empty() ? "the first such oligo" : Quote(query.name),
                      " is read as ", Quote(query.pattern),
                      query.reverse.empty() ? "" : " and " + Quote(query.reverse));
}

absl::StatusOr<std::unique_ptr<PatternReader>> PatternReader::Open(
    const std::string& path, const PatternFileOptions& options) {
  RIF_ASSIGN_OR_RETURN(LineReader lines,
                       LineReader::Open(path, options.kind == PatternKind::kText));
  return From(std::move(lines), path, options);
}

absl::StatusOr<std::unique_ptr<PatternReader>> PatternReader::Over(
    std::string_view text, const std::string& label, const PatternFileOptions& options) {
  return From(
      LineReader(AsPlainText(ByteStream::Over(text, label), options.kind == PatternKind::kText)),
      label, options);
}

absl::StatusOr<std::unique_ptr<PatternReader>> PatternReader::From(
    LineReader lines, const std::string& path, const PatternFileOptions& options) {
  std::unique_ptr<PatternReader> reader(new PatternReader(std::move(lines), path, options));
  if (options.detect_format) RIF_RETURN_IF_ERROR(reader->DetectFormat());
  RIF_RETURN_IF_ERROR(reader->status());
  const ColumnChoices& columns = options.columns;
  if (!reader->table_ && !(columns.column + columns.name_column + columns.reverse_column).empty() &&
      columns.column != "1") {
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
    RIF_ASSIGN_OR_RETURN(table_, OligoTable::Find(head, path_, options_.syntax, options_.columns));
  }
  return absl::OkStatus();
}

bool PatternReader::Next(NamedPattern& pattern) {
  if (!status_.ok()) return false;
  pattern = {};
  if (records_ || table_) {
    const absl::StatusOr<bool> found = records_ ? NextRecord(pattern) : NextRow(pattern);
    status_ = found.status();
    if (!found.value_or(false)) return false;
  } else if (!NextLine(pattern)) {
    return false;
  }
  if (pattern.modified && !std::exchange(noted_modification_, true))
    Note(ModificationNote(pattern));
  return true;
}

absl::Status PatternReader::Clean(std::string_view typed, std::string& letters,
                                  NamedPattern& pattern) const {
  TypedSequence sequence = TypeSequence(typed, options_.syntax.residues);
  letters = std::move(sequence.letters);
  pattern.modified |= sequence.modified;
  return sequence.fault.empty() ? absl::OkStatus() : Fault(sequence.fault);
}

bool PatternReader::NextLine(NamedPattern& pattern) {
  const bool sequences = options_.kind == PatternKind::kSequences;
  const bool nucleotides = options_.syntax.residues != Residues::kAminoAcids;
  while (const std::optional<std::string_view> line = lines_.TakeLine(kMaxPatternBytes)) {
    pattern = {{}, *line};
    const bool may_be_header = sequences && options_.detect_format && at_first_;
    if (options_.kind != PatternKind::kText && !SurelyAllLetters(*line)) {
      text_ = name_ = WithoutBlanks(*line);
      if (name_.starts_with(';') || (sequences && name_.starts_with('#'))) {
        if (sequences && HasOligo(name_)) WarnOfSkipped("is a comment, though it has a sequence");
        continue;
      }
      if (sequences && !(may_be_header && IsHeaderWord(name_, nucleotides)) &&
          !(status_ = Clean(name_, text_, pattern)).ok())
        return false;
      // Such as an empty row of a spreadsheet.
      if (sequences && text_.find_first_not_of(",\"") == std::string::npos) continue;
      pattern.name = text_ == name_ ? std::string_view() : name_;
      pattern.pattern = text_;
    }
    if (pattern.pattern.empty()) continue;
    at_first_ = false;
    if (!may_be_header || !IsHeaderWord(pattern.pattern, nucleotides) || HasOligo(*line))
      return true;
    Note("taking " + Quote(*line) + " at the top of " + Quote(path_) + " for a header");
  }
  return false;
}

absl::StatusOr<bool> PatternReader::NextRow(NamedPattern& pattern) {
  while (const std::optional<std::string_view> line = lines_.TakeLine(kMaxPatternBytes)) {
    RIF_RETURN_IF_ERROR(ReadRow(*line, table_->syntax, lines_, cells_));
    if (cells_.empty()) continue;
    RIF_ASSIGN_OR_RETURN(const bool taken, TakeRow(pattern));
    if (!taken) continue;
    if (std::exchange(at_first_, false)) NoteFirstRow(pattern);
    return true;
  }
  return false;
}

absl::StatusOr<bool> PatternReader::TakeRow(NamedPattern& pattern) {
  const Residues residues = options_.syntax.residues;
  const auto has_oligo = [&] { return std::ranges::any_of(cells_, HasOligo); };
  if (IsRemark(cells_, table_->syntax)) {
    if (has_oligo()) WarnOfSkipped("is a comment, though it has a sequence");
    return false;
  }
  const bool alone = cells_.size() == 1 && LikenessOf(cells_[0], residues) != Likeness::kNone;
  const std::string_view cell = CellAt(cells_, alone ? 0 : table_->column);
  const bool above = lines_.line() < table_->first_line && !alone;
  if ((above || (!table_->header.empty() && cell == table_->header)) && !has_oligo()) return false;
  RIF_RETURN_IF_ERROR(Clean(cell, text_, pattern));
  RIF_RETURN_IF_ERROR(
      Clean(has_pairs() ? CellAt(cells_, *table_->reverse_column) : "", reverse_, pattern));
  if (text_.empty() && reverse_.empty()) {
    const std::string gap = absl::StrCat("has no sequence in column ", table_->column + 1);
    // The user who chose a column knows that the others have sequences too.
    if (has_oligo() && options_.columns.column.empty())
      return Fault("this row " + gap + ", but has one elsewhere");
    WarnOfSkipped(gap);
    return false;
  }
  for (const std::string& letters : {std::cref(text_), std::cref(reverse_)}) {
    if (const std::string fault = FaultOfSequence(letters, residues); !fault.empty())
      return Fault(fault);
  }
  pattern.name = table_->name_column && !alone ? CellAt(cells_, *table_->name_column) : "";
  pattern.pattern = text_;
  pattern.reverse = reverse_;
  return true;
}

void PatternReader::NoteFirstRow(const NamedPattern& pattern) const {
  // NAME, FORWARD, REVERSE from the first line needs no word.
  if (has_pairs() && lines_.line() == 1 && cells_.size() == 3 && table_->column == 1) return;
  Note(absl::StrCat("reading ", Quote(path_), " as a table from line ", lines_.line(),
                    has_pairs() ? ", whose forward primer is " : ", whose pattern is ",
                    Quote(text_), has_pairs() ? ", reverse primer " + Quote(reverse_) : "",
                    pattern.name.empty() ? "" : " and name " + Quote(pattern.name),
                    table_->has_unread_oligos
                        ? "; a further column of sequences, such as probes, is left out"
                        : "",
                    options_.syntax.pairs ? "" : "; --column and --name-column choose others"));
}

void PatternReader::WarnOfSkipped(const std::string& why) {
  constexpr uint64_t kMostNamed = 10;
  if (++skipped_ > kMostNamed) return;
  Note(absl::StrCat(
      "warning: line ", lines_.line(), " of ", Quote(path_), " ", why,
      skipped_ < kMostNamed ? "; it is skipped" : "; it is skipped, as are any further such rows"));
}

absl::StatusOr<bool> PatternReader::NextRecord(NamedPattern& pattern) {
  RIF_ASSIGN_OR_RETURN(const bool found, records_->NextRecord());
  if (!found) return false;
  const std::string_view header = Trimmed(records_->header());
  // As in ">N1 forward", the rest of a header may be what tells a primer from its mate.
  const bool whole =
      options_.whole_headers ||
      (options_.syntax.pairs && ParseOligoName(records_->name()).role == Role::kUnknown);
  const std::string_view name = whole && !header.empty() ? header : records_->name();
  WarnIfRepeated(name);
  for (text_.clear(); text_.size() <= kMaxPatternBytes;) {
    RIF_ASSIGN_OR_RETURN(const std::string_view text, records_->NextText());
    text_ += text;
    if (!text.empty()) continue;
    if (options_.kind == PatternKind::kSequences) {
      if (!SurelyAllLetters(text_)) RIF_RETURN_IF_ERROR(Clean(text_, text_, pattern));
    } else if (text_.empty()) {
      return lines_.Fault("the pattern " + Quote(name) + " is empty");
    }
    pattern.name = name;
    pattern.pattern = text_;
    if (!options_.qualities) return true;
    RIF_ASSIGN_OR_RETURN(const std::string_view quality, records_->TakeQuality());
    if (quality.size() == text_.size()) pattern.quality = quality;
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
