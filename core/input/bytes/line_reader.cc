#include "core/input/bytes/line_reader.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif {

absl::StatusOr<LineReader> LineReader::Open(const std::string& path, bool keep_inner_returns) {
  RIF_ASSIGN_OR_RETURN(ByteStream stream, ByteStream::Open(path));
  return LineReader(AsPlainText(Decompressed(std::move(stream)), keep_inner_returns));
}

std::optional<std::string_view> LineReader::TakeLine(uint64_t longest) {
  if (Peek().empty()) return std::nullopt;
  std::string_view line = TakePart();
  if (!at_line_start_) {
    joined_ = line;
    while (!at_line_start_ && joined_.size() <= longest) joined_ += TakePart();
    line = joined_;
  }
  if (line.size() > longest)
    status_ = Fault(absl::StrCat("the line is longer than the limit of ", longest, " bytes"));
  if (!status_.ok() || !stream_.status().ok()) return std::nullopt;
  return line;
}

absl::Status LineReader::Fault(const std::string& problem) const {
  RIF_RETURN_IF_ERROR(status());
  return absl::InvalidArgumentError(
      absl::StrCat(Quote(stream_.path()), " line ", line_, ": ", problem));
}

std::string_view Trimmed(std::string_view text) {
  return ToStd(absl::StripAsciiWhitespace(ToAbsl(text)));
}

}  // namespace rif
