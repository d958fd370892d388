// Streams the patterns of a query file: lines, a table, FASTA or FASTQ.
#ifndef RIF_CORE_INPUT_QUERIES_PATTERN_READER_H_
#define RIF_CORE_INPUT_QUERIES_PATTERN_READER_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/status/statusor.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/documents/record_reader.h"
#include "core/input/queries/oligo_table.h"

namespace rif {

enum class PatternKind {
  kText,       // A line is exact.
  kLabels,     // White space and ";" comments are dropped.
  kSequences,  // They are cleaned as typed sequences are, and may stand in a table.
};

using NoteTaker = std::function<void(std::string_view)>;

struct PatternFileOptions {
  PatternKind kind = PatternKind::kSequences;
  // Tell FASTA, FASTQ and tables from lines by content. Otherwise every line is a pattern.
  bool detect_format = true;
  bool whole_headers = false;  // A record is named by all of its header.
  bool qualities = false;      // Keep those of FASTQ.
  RowSyntax syntax = {};
  ColumnChoices columns = {};
  NoteTaker note = nullptr;  // Is told how the file was read, where that is not plain.
};

// Valid until the next is read.
struct NamedPattern {
  std::string_view name;          // Empty if the pattern is its own name.
  std::string_view pattern;       // Empty for a record with no sequence, or half a pair.
  std::string_view reverse = {};  // In a table of pairs, the second primer.
  std::string_view quality = {};  // If it was asked for, and there is one for each letter.
  bool modified = false;          // It had a dye or the like.
};

// What the user is told when a dye or the like was left out.
std::string ModificationNote(const NamedPattern& query);

// A row of a table is either returned, or is an error, or holds no oligo.
class PatternReader {
 public:
  static absl::StatusOr<std::unique_ptr<PatternReader>> Open(
      const std::string& path, const PatternFileOptions& options = {});
  // Reads `text`, which must outlive it. Messages call it `label`.
  static absl::StatusOr<std::unique_ptr<PatternReader>> Over(std::string_view text,
                                                             const std::string& label,
                                                             const PatternFileOptions& options);

  // False at the end or on an error, which status() then has. Blank lines are skipped. A record
  // with no sequence is an error unless the patterns are sequences.
  bool Next(NamedPattern& pattern);
  const absl::Status& status() const { return status_.ok() ? lines_.status() : status_; }

  bool has_pairs() const { return table_ && table_->reverse_column; }
  // An error that names the file, and the line of the last pattern.
  absl::Status Fault(const std::string& problem) const { return lines_.Fault(problem); }

 private:
  PatternReader(LineReader lines, std::string path, PatternFileOptions options)
      : lines_(std::move(lines)), path_(std::move(path)), options_(std::move(options)) {}

  static absl::StatusOr<std::unique_ptr<PatternReader>> From(LineReader lines,
                                                             const std::string& path,
                                                             const PatternFileOptions& options);
  absl::Status DetectFormat();
  absl::StatusOr<bool> NextRecord(NamedPattern& pattern);
  absl::StatusOr<bool> NextRow(NamedPattern& pattern);
  bool NextLine(NamedPattern& pattern);
  // Whether the row in `cells_` has what the table's rows should.
  absl::StatusOr<bool> TakeRow(NamedPattern& pattern);
  // Cleans `typed` into `letters`.
  absl::Status Clean(std::string_view typed, std::string& letters, NamedPattern& pattern) const;
  void NoteFirstRow(const NamedPattern& pattern) const;
  void WarnOfSkipped(const std::string& why);
  void WarnIfRepeated(std::string_view name);
  void Note(const std::string& text) const;

  LineReader lines_;
  const std::string path_;
  const PatternFileOptions options_;
  std::optional<RecordReader> records_;
  std::optional<OligoTable> table_;
  std::vector<std::string> cells_;
  std::string name_;
  std::string text_;
  std::string reverse_;
  bool at_first_ = true;
  bool noted_modification_ = false;
  uint64_t skipped_ = 0;
  std::optional<absl::flat_hash_set<std::string>> names_{std::in_place};  // Of the first records.
  absl::Status status_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_PATTERN_READER_H_
