// Streams the patterns of a query file: lines, FASTA or FASTQ.
#ifndef RIF_CORE_INPUT_QUERIES_PATTERN_READER_H_
#define RIF_CORE_INPUT_QUERIES_PATTERN_READER_H_

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/documents/record_reader.h"

namespace rif {

struct PatternFileOptions {
  // Tell FASTA and FASTQ from lines by content. Otherwise every line is a pattern.
  bool detect_records = true;
  // The patterns are sequences: white space and ";" comments are dropped. Otherwise a line is
  // exact.
  bool sequences = true;
};

// Valid until the next is read.
struct NamedPattern {
  std::string_view name;  // Empty for a line.
  std::string_view pattern;
};

class PatternReader {
 public:
  static absl::StatusOr<std::unique_ptr<PatternReader>> Open(
      const std::string& path, const PatternFileOptions& options = {});

  // False at the end or on an error, which status() then has. Blank lines are skipped; a record
  // with no sequence is an error.
  bool Next(NamedPattern& pattern);
  const absl::Status& status() const { return status_.ok() ? lines_.status() : status_; }

 private:
  PatternReader(LineReader lines, bool sequences)
      : lines_(std::move(lines)), sequences_(sequences) {}
  absl::StatusOr<bool> NextRecord(NamedPattern& pattern);

  LineReader lines_;
  const bool sequences_;
  std::optional<RecordReader> records_;
  std::string text_;
  absl::Status status_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_PATTERN_READER_H_
