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
#include "core/input/queries/pattern_table.h"

namespace rif {

enum class PatternKind {
  kText,       // A line is exact.
  kLabels,     // White space and ";" comments are dropped.
  kSequences,  // They are cleaned as typed sequences are, and may stand in a table.
};

struct PatternFileOptions {
  PatternKind kind = PatternKind::kSequences;
  // Tell FASTA, FASTQ and tables from lines by content. Otherwise every line is a pattern.
  bool detect_format = true;
  bool whole_headers = false;  // A record is named by all of its header.
  TableOptions table = {};
  // Is told how the file was read, where that is not plain. Each message comes once.
  std::function<void(std::string_view)> note = nullptr;
};

// Valid until the next is read.
struct NamedPattern {
  std::string_view name;     // Empty if the pattern is its own name.
  std::string_view pattern;  // Empty only for a record that has no sequence.
};

class PatternReader {
 public:
  static absl::StatusOr<std::unique_ptr<PatternReader>> Open(
      const std::string& path, const PatternFileOptions& options = {});

  // False at the end or on an error, which status() then has. Blank lines are skipped. A record
  // with no sequence is an error unless the patterns are sequences.
  bool Next(NamedPattern& pattern);
  const absl::Status& status() const { return status_.ok() ? lines_.status() : status_; }

 private:
  PatternReader(LineReader lines, std::string path, PatternFileOptions options)
      : lines_(std::move(lines)), path_(std::move(path)), options_(std::move(options)) {}

  absl::Status DetectFormat();
  absl::StatusOr<bool> NextRecord(NamedPattern& pattern);
  absl::StatusOr<bool> NextRow(NamedPattern& pattern);
  bool NextLine(NamedPattern& pattern);
  void WarnIfRepeated(std::string_view name);
  void Note(const std::string& text) const;

  LineReader lines_;
  const std::string path_;
  const PatternFileOptions options_;
  std::optional<RecordReader> records_;
  std::optional<PatternTable> table_;
  std::vector<std::string> cells_;
  std::string name_;
  std::string text_;
  bool at_first_ = true;
  bool warned_of_gap_ = false;
  std::optional<absl::flat_hash_set<std::string>> names_{std::in_place};  // Of the first records.
  absl::Status status_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_PATTERN_READER_H_
