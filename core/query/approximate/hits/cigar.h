// How a hit lies on the text, in SAM's terms.
#ifndef RIF_CORE_QUERY_APPROXIMATE_HITS_CIGAR_H_
#define RIF_CORE_QUERY_APPROXIMATE_HITS_CIGAR_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "core/query/approximate/plan/probe.h"

namespace rif {

// Aligns the whole probe with the whole of `text`, which is `distance` edits from it. Of the
// alignments with that many edits it takes the one with the fewest gaps, then with the fewest
// letters in gaps, and puts each gap as far left as it goes. Variant callers expect that of a
// deletion.
//
// This is Gotoh's algorithm, within the diagonals that so few edits can reach. It takes time and
// memory for text.size() * (distance + 1) cells.
std::string CigarOf(const Probe& probe, const Alphabet& alphabet, std::string_view text,
                    uint32_t distance);

// SAM's NM, as samtools counts it. An N differs even from an N, and a code from each of its bases.
// `pattern` is as the user gave it, so with `reverse` its reverse complement lies on `text`.
uint32_t SamDistance(std::string_view pattern, bool reverse, std::string_view text,
                     std::string_view cigar);

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_HITS_CIGAR_H_
