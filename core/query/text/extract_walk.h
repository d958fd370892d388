// The walk of extract. The BWT symbol at a rank is the letter before that suffix, and LF leads to
// the suffix that starts with it. So from a *bookmark*, a text position whose rank is stored, LF
// reads the text backwards.
#ifndef RIF_CORE_QUERY_TEXT_EXTRACT_WALK_H_
#define RIF_CORE_QUERY_TEXT_EXTRACT_WALK_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

// Goes `steps` symbols back from a bookmark; the `kept` leftmost of them are wanted.
struct Stretch {
  uint64_t rank;
  uint64_t steps;
  uint64_t kept;
  uint64_t output;
};

// Writes the stretches' text into `output`. Along psi in place of LF, it is the text from each rank
// on, reversed.
absl::Status WalkStretches(const MoveTable& lf, const Alphabet& alphabet,
                           std::span<const Stretch> stretches, char* output,
                           const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_TEXT_EXTRACT_WALK_H_
