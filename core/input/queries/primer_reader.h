// Reads primer pairs: from a table with a pair in each row, or from oligos that their names pair.
#ifndef RIF_CORE_INPUT_QUERIES_PRIMER_READER_H_
#define RIF_CORE_INPUT_QUERIES_PRIMER_READER_H_

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/input/queries/pattern_reader.h"

namespace rif {

struct NamedPrimers {
  std::string name;  // FORWARD/REVERSE if it has none.
  std::string forward;
  std::string reverse;
};

struct Oligo {
  std::string name;  // May be empty.
  std::string letters;
  bool modified = false;  // It had a dye or the like.
};

// The error names the one that is no primer.
absl::StatusOr<NamedPrimers> MakePrimers(std::string_view name, std::string_view forward,
                                         std::string_view reverse);

// Pairs each forward primer of an assay with each of its reverse primers, in the order in which the
// assays first appear. Probes are left out, with a note. Any other oligo with no mate is an error.
absl::StatusOr<std::vector<NamedPrimers>> PairByName(std::span<const Oligo> oligos,
                                                     const NoteTaker& note);

// `reader` was opened with `syntax.pairs`. There is at least one pair.
absl::StatusOr<std::vector<NamedPrimers>> ReadPrimers(PatternReader& reader, const NoteTaker& note);

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_PRIMER_READER_H_
