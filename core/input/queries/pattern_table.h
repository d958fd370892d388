// Finds the patterns in a table, such as a primer sheet, from its first rows.
//
// The separator is the one under which most rows have a cell that is a sequence. The patterns are
// in the column that has most such cells, and the rows above the first of them are a title or a
// header.
#ifndef RIF_CORE_INPUT_QUERIES_PATTERN_TABLE_H_
#define RIF_CORE_INPUT_QUERIES_PATTERN_TABLE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/input/bytes/line_reader.h"

namespace rif {

struct TableOptions {
  bool nucleotides = true;  // Otherwise any letters make a sequence.
  // A column's number from 1, or its header. Empty to have it found.
  std::string column = {};
  std::string name_column = {};
  // A row has two primers. `column` is then the forward one's.
  bool pairs = false;
  std::string reverse_column = {};
};

// How much a cell looks like a sequence. "F", "Tm" and "cat" may be one.
enum class Likeness { kNone, kWeak, kStrong };
Likeness LikenessOf(std::string_view cell, bool nucleotides);

// Such as "Sequence" or "primer".
bool IsHeaderWord(std::string_view cell, bool nucleotides);

struct PatternTable {
  // Nothing if `head`, the start of the file `path`, is a plain list.
  static absl::StatusOr<std::optional<PatternTable>> Find(std::string_view head,
                                                          const std::string& path,
                                                          const TableOptions& options);

  // As ReadCells.
  absl::Status ReadRow(std::string_view line, LineReader& lines,
                       std::vector<std::string>& cells) const;

  char separator = '\t';
  bool nucleotides = true;
  bool pairs = false;
  size_t column = 0;
  size_t reverse_column = 0;  // Of pairs.
  std::optional<size_t> name_column = {};
  uint64_t first_line = 1;
  std::string header = {};  // That of the column, which comes again where tables were joined.
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_PATTERN_TABLE_H_
