#include "core/input/documents/path_list.h"

#include "core/base/status_macros.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/limits.h"

namespace rif {

absl::StatusOr<std::vector<std::string>> ReadPathList(const std::string& path) {
  RIF_ASSIGN_OR_RETURN(LineReader lines, LineReader::Open(path));
  std::vector<std::string> paths;
  while (const std::optional<std::string_view> line = lines.TakeLine(kMaxNameBytes)) {
    const std::string_view entry = Trimmed(*line);
    if (!entry.empty() && entry[0] != '#') paths.emplace_back(entry);
  }
  RIF_RETURN_IF_ERROR(lines.status());
  return paths;
}

}  // namespace rif
