#include "core/input/queries/table_cells.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "core/input/limits.h"

namespace rif {

bool SplitCells(std::string_view row, char separator, std::vector<std::string>& cells) {
  cells.clear();
  for (size_t at = 0; at <= row.size() && cells.size() <= kMaxTableColumns; ++at) {
    std::string cell;
    while (at < row.size() && row[at] == ' ') ++at;
    // Each turn takes one quoted stretch.
    for (bool first = true; at < row.size() && row[at] == '"'; first = false) {
      const size_t closing = row.find('"', at + 1);
      if (closing == std::string_view::npos) return false;
      if (!first) cell += '"';
      cell += row.substr(at + 1, closing - at - 1);
      at = closing + 1;
    }
    const size_t end = std::min(row.find(separator, at), row.size());
    cells.emplace_back(Trimmed(cell += row.substr(at, end - at)));
    at = end;
  }
  return true;
}

absl::Status ReadCells(std::string_view line, char separator, LineReader& lines,
                       std::vector<std::string>& cells) {
  std::string joined;
  const uint64_t first_line = lines.line();
  while (!SplitCells(line, separator, cells)) {
    if (joined.empty()) joined = line;
    const std::optional<std::string_view> next = lines.line() - first_line + 1 < kMaxLinesInARow
                                                     ? lines.TakeLine(kMaxNameBytes)
                                                     : std::nullopt;
    if (!next) {
      return lines.Fault(absl::StrCat("the quote in line ", first_line,
                                      " is not closed within the limit of ", kMaxLinesInARow,
                                      " lines"));
    }
    line = (joined += '\n') += *next;
  }
  if (cells.size() <= kMaxTableColumns) return absl::OkStatus();
  return lines.Fault(absl::StrCat("there are more columns than the limit of ", kMaxTableColumns));
}

}  // namespace rif
