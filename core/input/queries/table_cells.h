// The rows of CSV and its relatives.
#ifndef RIF_CORE_INPUT_QUERIES_TABLE_CELLS_H_
#define RIF_CORE_INPUT_QUERIES_TABLE_CELLS_H_

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/queries/typed_sequence.h"

namespace rif {

// A cell that starts with a double quote runs to the next lone one, and two in it stand for one.
// Blanks around a cell are dropped. False if a quote is left open. It stops once there are more
// cells than kMaxTableColumns.
bool SplitCells(std::string_view row, char separator, std::vector<std::string>& cells);

struct RowSyntax {
  Residues residues = Residues::kNucleotides;
  bool pairs = false;  // A row may have two sequences, as a primer pair has.
  char separator = '\t';
};

// Splits the row that starts with `line`, which was the last taken and may go on in the next. A row
// with nothing in it has no cells. If the separator is a blank, the words of one sequence, such as
// its codons, make one cell.
absl::Status ReadRow(std::string_view line, RowSyntax syntax, LineReader& lines,
                     std::vector<std::string>& cells);

// Empty past the row's end.
inline std::string_view CellAt(const std::vector<std::string>& cells, size_t column) {
  return column < cells.size() ? std::string_view(cells[column]) : "";
}

// Whether a row of several words may as well be one sequence, such as a guide and its PAM.
bool IsOneSpacedSequence(std::string_view line, const std::vector<std::string>& words,
                         Residues residues);

// Whether the row is a comment. A name may start with "#" too, so in a row that holds an oligo the
// mark must be a word by itself.
bool IsRemark(const std::vector<std::string>& cells, RowSyntax syntax);

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_TABLE_CELLS_H_
