// Reads the text of one query as it is pasted from a paper, a database or a spreadsheet.
//
// FASTA and a table with a header are read by PatternReader, as a file is. Other text has no rows
// to go by. It is cut into cells by the same rules, each sequence is named by the words before it,
// and the pieces of a wrapped one are joined.
#ifndef RIF_CORE_INPUT_QUERIES_PASTED_TEXT_H_
#define RIF_CORE_INPUT_QUERIES_PASTED_TEXT_H_

#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/input/queries/primer_reader.h"

namespace rif {

// Of a table of pairs, the primers are named NAME_F and NAME_R. A sequence with a letter that none
// may have is an error. `note` is told what was left out or joined.
absl::StatusOr<std::vector<Oligo>> ReadPasted(std::string_view text, Residues residues,
                                              const NoteTaker& note);

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_PASTED_TEXT_H_
