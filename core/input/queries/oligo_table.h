// Finds the layout of a table of oligos, such as an order sheet or a primer scheme, from its first
// rows. PatternReader then reads every row by it.
//
// The separator is the one under which most rows have a cell that is a sequence. The header is the
// row above the sequences that has most of the usual titles, and it says what each column is.
// Without one, the columns of oligos are those whose cells look like sequences.
#ifndef RIF_CORE_INPUT_QUERIES_OLIGO_TABLE_H_
#define RIF_CORE_INPUT_QUERIES_OLIGO_TABLE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/input/queries/table_cells.h"

namespace rif {

// The user's choices. Each column is a number from 1 or a header, or empty to have it found.
struct ColumnChoices {
  std::string column = {};  // Of pairs, that of the forward primer.
  std::string name_column = {};
  std::string reverse_column = {};
};

struct OligoTable {
  // Nothing if `head`, the start of the file `path`, is a plain list. The syntax's separator is
  // ignored.
  static absl::StatusOr<std::optional<OligoTable>> Find(std::string_view head,
                                                        const std::string& path, RowSyntax syntax,
                                                        const ColumnChoices& choices);

  RowSyntax syntax;
  size_t column = 0;
  std::optional<size_t> reverse_column = {};  // If a row has a pair.
  std::optional<size_t> name_column = {};
  bool has_unread_oligos = false;  // In another column, such as the probes beside pairs.
  uint64_t first_line = 1;         // Those above are titles and the header.
  std::string header = {};         // That of `column`, which comes again where tables were joined.
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_OLIGO_TABLE_H_
