// FASTA output from text that comes in pieces.
#ifndef RIF_CLIENT_ROWS_FASTA_WRITER_H_
#define RIF_CLIENT_ROWS_FASTA_WRITER_H_

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string_view>

#include "client/rows/output.h"

namespace rif {

class FastaWriter {
 public:
  static constexpr uint64_t kDefaultWidth = 60;

  FastaWriter(Output& output, uint64_t width)
      : output_(output), width_(width == 0 ? std::numeric_limits<uint64_t>::max() : width) {}

  void BeginRecord(std::string_view name) {
    EndRecord();
    output_.Append('>');
    output_.Append(name);
    output_.Append('\n');
  }

  void Append(std::string_view letters) {
    while (!letters.empty()) {
      const size_t length = std::min<uint64_t>(letters.size(), width_ - column_);
      output_.Append(letters.substr(0, length));
      letters.remove_prefix(length);
      column_ += length;
      if (column_ == width_) EndRecord();
    }
  }

  // Ends the last line, if it is open.
  void EndRecord() {
    if (column_ > 0) output_.Append('\n');
    column_ = 0;
  }

 private:
  Output& output_;
  uint64_t width_;
  uint64_t column_ = 0;
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_FASTA_WRITER_H_
