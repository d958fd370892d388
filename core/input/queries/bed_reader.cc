#include "core/input/queries/bed_reader.h"

#include <algorithm>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/documents/sniff.h"
#include "core/input/limits.h"
#include "core/input/queries/region_expression.h"
#include "core/input/queries/table_cells.h"

namespace rif {
namespace {

// Also "1e+05" as R writes it, and "100.0" as pandas does. A spreadsheet's "1.23E+08" has been
// rounded, and "1.000" may be a thousand.
std::optional<uint64_t> ParseCoordinate(std::string_view text) {
  if (uint64_t value = 0; absl::SimpleAtoi(ToAbsl(text), &value)) return value;
  const bool rounded = text.find('.') != std::string_view::npos &&
                       text.find('e') == std::string_view::npos && !text.ends_with(".0");
  if (rounded || text.find_first_not_of("0123456789.eE+") != std::string_view::npos)
    return std::nullopt;
  return ParseDecimal(text, /*whole=*/true);
}

void ParseBlocks(const std::vector<std::string>& cells, BedRecord& record) {
  const std::vector<absl::string_view> sizes =
      absl::StrSplit(cells[10], ',', absl::SkipWhitespace());
  const std::vector<absl::string_view> starts =
      absl::StrSplit(cells[11], ',', absl::SkipWhitespace());
  record.broken_blocks =
      sizes.empty() || starts.size() != sizes.size() || ParseCoordinate(cells[9]) != sizes.size();
  const uint64_t length = record.end - record.start;
  for (size_t i = 0; i < sizes.size() && !record.broken_blocks; ++i) {
    const uint64_t offset = ParseCoordinate(ToStd(starts[i])).value_or(~uint64_t{0});
    const uint64_t size = ParseCoordinate(ToStd(sizes[i])).value_or(~uint64_t{0});
    record.broken_blocks = offset > length || size > length - offset;
    record.blocks.emplace_back(record.start + offset, record.start + offset + size);
  }
  if (record.broken_blocks) record.blocks.clear();
}

// Undoes \t, \n, \\ and \xNN.
std::string Unescaped(std::string_view text) {
  std::string plain;
  for (size_t at = 0; at < text.size(); ++at) {
    const std::string_view escape = text[at] == '\\' ? text.substr(at + 1, 3) : "";
    if (escape.size() == 3 && escape[0] == 'x' &&
        std::all_of(escape.begin() + 1, escape.end(), absl::ascii_isxdigit)) {
      plain += absl::HexStringToBytes(ToAbsl(escape.substr(1)));
      at += 3;
    } else if (escape.substr(0, 1).find_first_of("tn\\") == 0) {
      plain += escape[0] == 't' ? '\t' : escape[0] == 'n' ? '\n' : '\\';
      ++at;
    } else {
      plain += text[at];
    }
  }
  return plain;
}

// Nothing unless the second and third columns are numbers.
std::optional<BedRecord> ParseRow(std::string_view line, char separator,
                                  std::vector<std::string>& cells) {
  if (separator == ' ') {
    cells = absl::StrSplit(ToAbsl(line), ' ', absl::SkipEmpty());
  } else if (!SplitCells(line, separator, cells) || (separator == '\t' && cells.size() < 3)) {
    if (separator != '\t') return std::nullopt;
    cells = absl::StrSplit(ToAbsl(line), '\t');  // Its quotes are no CSV's.
  }
  const size_t first = std::ranges::find_if_not(cells, &std::string::empty) - cells.begin();
  if (first + 3 > cells.size()) return std::nullopt;
  cells.erase(cells.begin(), cells.begin() + first);
  const std::optional<uint64_t> start = ParseCoordinate(cells[1]);
  const std::optional<uint64_t> end = ParseCoordinate(cells[2]);
  if (!start || !end) return std::nullopt;
  BedRecord record = {std::string(Trimmed(cells[0])), *start, *end};
  record.label = CellAt(cells, 3);
  if (cells.size() >= 6 && (Trimmed(cells[5]) == "+" || Trimmed(cells[5]) == "-"))
    record.strand = Trimmed(cells[5])[0];
  if (cells.size() >= 12 && *start <= *end) ParseBlocks(cells, record);
  return record;
}

bool IsHeaderRow(std::string_view line) {
  const std::string lower = absl::AsciiStrToLower(ToAbsl(line));
  return line.starts_with("track") || line.starts_with("browser") || lower.starts_with("sep=") ||
         (absl::StrContains(lower, "start") &&
          (absl::StrContains(lower, "end") || absl::StrContains(lower, "stop")));
}

}  // namespace

absl::StatusOr<std::vector<BedRecord>> ReadBed(const std::string& path) {
  RIF_ASSIGN_OR_RETURN(LineReader lines, LineReader::Open(path));
  RIF_RETURN_IF_ERROR(RefuseWorkbook(lines.Peek(8), path));
  std::vector<BedRecord> records;
  std::vector<std::string> cells;
  while (const std::optional<std::string_view> line = lines.TakeLine(256 * kMaxNameBytes)) {
    const std::string_view trimmed = Trimmed(*line);
    if (trimmed.find_first_not_of(" \t,;\"\x1a") == std::string_view::npos) continue;
    const bool tabs = trimmed.find('\t') != std::string_view::npos;
    const bool comment =
        trimmed[0] == '#' || (trimmed[0] == ';' && (tabs || !ParseRow(trimmed, ';', cells)));
    std::optional<BedRecord> record;
    for (const char separator : std::string_view(tabs ? "\t" : comment ? "" : " ,;")) {
      if (!record) record = ParseRow(*line, separator, cells);
    }
    if (comment && (!record || record->end < record->start)) continue;
    if (!record) {
      if (IsHeaderRow(trimmed)) continue;
      return lines.Fault(
          "BED needs a name, and a start and an end as whole numbers, separated by tabs (start a "
          "title with '#'), not " +
          Quote(trimmed));
    }
    if (record->end < record->start) return lines.Fault("the region ends before it starts");
    if (comment) record->name.clear();
    if (tabs) record->literal_name = Unescaped(line->substr(0, line->find('\t')));
    if (record->literal_name == record->name) record->literal_name.clear();
    record->line = lines.line();
    records.push_back(*std::move(record));
  }
  RIF_RETURN_IF_ERROR(lines.status());
  return records;
}

void SettleBedNames(std::vector<BedRecord>& records,
                    absl::FunctionRef<bool(const std::string&)> is_document) {
  for (BedRecord& record : records) {
    std::string literal = std::exchange(record.literal_name, {});
    if (!literal.empty() && is_document(literal)) record.name = std::move(literal);
  }
  std::erase_if(records, [](const BedRecord& record) { return record.name.empty(); });
}

}  // namespace rif
