// The dyes, quenchers and other chemistry that order sheets write into an oligo's sequence.
#ifndef RIF_CORE_INPUT_QUERIES_MODIFICATIONS_H_
#define RIF_CORE_INPUT_QUERIES_MODIFICATIONS_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace rif {

// Leaves out /56-FAM/, [FAM] and FAM-, the * of a phosphorothioate and the + of a locked base. A
// modified base such as /iMe-dC/ becomes its letter, and (A/G) its IUPAC code. One that is not
// known is an error, since it may stand for a base. `text` has no blanks.
absl::StatusOr<std::string> WithoutModifications(std::string_view text);

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_MODIFICATIONS_H_
