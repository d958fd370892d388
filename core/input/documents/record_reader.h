// Streams the records of FASTA or FASTQ, however long their lines are.
#ifndef RIF_CORE_INPUT_DOCUMENTS_RECORD_READER_H_
#define RIF_CORE_INPUT_DOCUMENTS_RECORD_READER_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/input/bytes/line_reader.h"

namespace rif {

class RecordReader {
 public:
  enum class Letters {
    kAsTheyAre,
    kChecked,  // Bytes that no sequence has are refused.
    kCheckedUpperCase,
  };

  RecordReader(LineReader& lines, Letters letters) : lines_(lines), letters_(letters) {}

  // Moves to the next record, once the text of the last is used up. False at the end.
  absl::StatusOr<bool> NextRecord();
  // The header's first word, or the record's number if it has none.
  const std::string& name() const { return name_; }
  // All that follows the ">" or "@".
  const std::string& header() const { return header_; }
  // More of the record's sequence, without white space; empty at its end. Valid until the next
  // call.
  absl::StatusOr<std::string_view> NextText();
  // The qualities of a FASTQ record whose text is used up; empty for FASTA. Call it at most once
  // for each record. Valid until the next.
  absl::StatusOr<std::string_view> TakeQuality();

 private:
  // Skips blank space and comments at a line's start, and returns the next byte, or 0 at the end.
  char FirstOfLine();
  void SkipLine();
  absl::Status AddText(std::string_view part);
  absl::Status ReadQuality(bool keep);

  LineReader& lines_;
  const Letters letters_;
  bool fastq_ = false;
  bool before_quality_ = false;
  std::string quality_;
  uint64_t records_ = 0;
  uint64_t length_ = 0;
  std::string name_;
  std::string header_;
  std::string text_;
  size_t text_size_ = 0;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_RECORD_READER_H_
