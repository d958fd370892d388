// Lines of plain text, whole or in parts, with their numbers for error messages.
#ifndef RIF_CORE_INPUT_BYTES_LINE_READER_H_
#define RIF_CORE_INPUT_BYTES_LINE_READER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/input/bytes/byte_stream.h"

namespace rif {

// Views last until the next call. A failed reader seems to end, so check status() whenever it does.
class LineReader {
 public:
  // Decompresses and decodes as AsPlainText does.
  static absl::StatusOr<LineReader> Open(const std::string& path, bool keep_inner_returns = false);
  explicit LineReader(ByteStream plain_text) : stream_(std::move(plain_text)) {}

  // The unread bytes at hand, as ByteStream::Peek.
  std::string_view Peek(size_t wanted = 1) { return status_.ok() ? stream_.Peek(wanted) : ""; }
  void SkipWithinLine(size_t bytes) { stream_.Skip(bytes); }

  // As much of the current line as is at hand. at_line_start() then tells if that was the last
  // part.
  std::string_view TakePart() {
    line_ += at_line_start_;
    const std::string_view bytes = Peek();
    const size_t end = bytes.find('\n');
    at_line_start_ = end != std::string_view::npos || bytes.empty();
    stream_.Skip(end == std::string_view::npos ? bytes.size() : end + 1);
    return bytes.substr(0, end);
  }
  bool at_line_start() const { return at_line_start_; }

  // The next whole line, or nothing at the end. A line of more than `longest` bytes fails the
  // reader.
  std::optional<std::string_view> TakeLine(uint64_t longest);

  // InvalidArgument, naming the file and the last line taken; but the stream's own error if it has
  // one.
  absl::Status Fault(const std::string& problem) const;
  const absl::Status& status() const { return status_.ok() ? stream_.status() : status_; }
  uint64_t line() const { return line_; }

 private:
  ByteStream stream_;
  absl::Status status_;
  uint64_t line_ = 0;
  bool at_line_start_ = true;
  std::string joined_;
};

// Without white space at either end.
std::string_view Trimmed(std::string_view text);

}  // namespace rif

#endif  // RIF_CORE_INPUT_BYTES_LINE_READER_H_
