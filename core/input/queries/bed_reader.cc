#include "core/input/queries/bed_reader.h"

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/limits.h"

namespace rif {

absl::StatusOr<std::vector<BedRecord>> ReadBed(const std::string& path) {
  RIF_ASSIGN_OR_RETURN(LineReader lines, LineReader::Open(path));
  std::vector<BedRecord> records;
  std::vector<absl::string_view> columns;
  while (const std::optional<std::string_view> whole = lines.TakeLine(256 * kMaxNameBytes)) {
    const std::string_view line = Trimmed(*whole);
    if (line.empty() || line[0] == '#' || line[0] == ';' || line == "\x1a") continue;
    if (line.find('\t') != std::string_view::npos) {
      columns = absl::StrSplit(ToAbsl(line), '\t');
    } else {
      columns = absl::StrSplit(ToAbsl(line), ' ', absl::SkipEmpty());
    }
    BedRecord record = {std::string(Trimmed(ToStd(columns[0])))};
    if (columns.size() < 3 || !absl::SimpleAtoi(columns[1], &record.start) ||
        !absl::SimpleAtoi(columns[2], &record.end)) {
      if (line.starts_with("track") || line.starts_with("browser")) continue;
      return lines.Fault(
          "BED needs a name, a start and an end, separated by tabs (start a header with '#'), "
          "not " +
          Quote(line));
    }
    if (record.end < record.start) return lines.Fault("the region ends before it starts");
    record.reverse = columns.size() >= 6 && Trimmed(ToStd(columns[5])) == "-";
    record.line = lines.line();
    records.push_back(std::move(record));
  }
  RIF_RETURN_IF_ERROR(lines.status());
  return records;
}

}  // namespace rif
