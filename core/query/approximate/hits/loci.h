// Turns the strings that are near a probe into hits, one for each locus.
//
// With 1 edit, a copy of GATTACA in the text is near as ATTACA, GATTAC and xGATTACA too. So a
// stretch is a hit only if no better one starts or ends where it does. If the alignments of two
// hits touched, swapping their halves would give a stretch that beats one of them; so they never
// do.
//
// A string's own prefixes and suffixes tell at once whether they beat it. Whether a longer stretch
// does depends on the text around: GATTAC is a hit unless an A follows. Such a string is searched
// with each letter beside it, as a *window*, and further until no letter could change the outcome.
#ifndef RIF_CORE_QUERY_APPROXIMATE_HITS_LOCI_H_
#define RIF_CORE_QUERY_APPROXIMATE_HITS_LOCI_H_

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/query/approximate/effort.h"
#include "core/query/search/range.h"

namespace rif {

// A distinct string of the text, as a match of a probe.
struct Candidate {
  Probe* probe;
  std::string_view text;
  uint32_t distance;
};

// Some of a candidate's occurrences that are hits.
struct Place {
  Range range;
  uint32_t candidate;
  uint32_t skip;  // The candidate starts so far into each suffix.
};

// With edits, a candidate's distance need only be a bound, and is corrected if it has any place.
absl::StatusOr<std::vector<Place>> FindPlaces(const TextIndex& index,
                                              std::span<Candidate> candidates, Effort& effort);

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_HITS_LOCI_H_
