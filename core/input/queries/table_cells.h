// The rows of CSV and its relatives.
#ifndef RIF_CORE_INPUT_QUERIES_TABLE_CELLS_H_
#define RIF_CORE_INPUT_QUERIES_TABLE_CELLS_H_

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/input/bytes/line_reader.h"

namespace rif {

// A cell that starts with a double quote runs to the next lone one, and two in it stand for one.
// Blanks around a cell are dropped. False if a quote is left open. Stops after kMaxTableColumns
// + 1.
bool SplitCells(std::string_view row, char separator, std::vector<std::string>& cells);

// The same for the row that starts with `line`, which was the last taken and may go on in the next.
absl::Status ReadCells(std::string_view line, char separator, LineReader& lines,
                       std::vector<std::string>& cells);

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_TABLE_CELLS_H_
