#include "core/input/documents/path_list.h"

#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/limits.h"

namespace rif {

absl::StatusOr<std::vector<std::string>> ReadPathList(const std::string& path) {
  RIF_ASSIGN_OR_RETURN(LineReader lines, LineReader::Open(path));
  std::vector<std::string> paths;
  while (const std::optional<std::string_view> line = lines.TakeLine(kMaxNameBytes)) {
    if (line->find('\0') != std::string_view::npos)
      return lines.Fault("it has a zero byte; if those separate the paths, pass --null");
    const std::string_view entry = Trimmed(*line);
    if (!entry.empty() && entry[0] != '#') paths.emplace_back(entry);
  }
  RIF_RETURN_IF_ERROR(lines.status());
  return paths;
}

absl::StatusOr<std::vector<std::string>> ReadNullSeparatedPaths(const std::string& path) {
  RIF_ASSIGN_OR_RETURN(ByteStream stream, ByteStream::Open(path));
  std::vector<std::string> paths(1);
  while (!stream.Peek().empty() && paths.back().size() <= kMaxNameBytes) {
    const std::string_view bytes = stream.Peek();
    const size_t end = bytes.find('\0');
    paths.back() += bytes.substr(0, end);
    stream.Skip(end == std::string_view::npos ? bytes.size() : end + 1);
    if (end != std::string_view::npos && !paths.back().empty()) paths.emplace_back();
  }
  RIF_RETURN_IF_ERROR(stream.status());
  if (paths.back().size() > kMaxNameBytes || paths.back().ends_with('\n')) {
    return absl::InvalidArgumentError("the paths in " + Quote(path) +
                                      " do not end with zero bytes; leave out --null");
  }
  if (paths.back().empty()) paths.pop_back();
  return paths;
}

}  // namespace rif
