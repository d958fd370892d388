// Inexact search finds the *distinct strings* of the text that match a pattern. The work is done
// once for each, however many documents have it, and exact search then gives its range.
//
// The folders below this one are its stages:
//
//   plan/    makes a pattern into a probe, and chooses the pieces to start from (plan.h)
//   score/   tells whether a string can still become a match (scorer.h, which also has the legs of
//            the search from a piece)
//   walk/    reads the strings of the text, leftwards and rightwards (piece_walk.h)
//   hits/    picks the hits among the strings that were found (loci.h), and aligns them
#ifndef RIF_CORE_QUERY_APPROXIMATE_MATCHES_H_
#define RIF_CORE_QUERY_APPROXIMATE_MATCHES_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/locate/pattern_ranges.h"

namespace rif {

struct MatchRequest {
  bool both_strands = false;
  Tolerance tolerance = {};
  bool cigars = false;
  bool counts_only = false;  // Allows each pattern to get a single range that has just its count.
};

// The matches of some consecutive patterns. Those of each are ordered by distance.
struct Matches {
  PatternRanges Ranges() const {
    return {.ranges = ranges,
            .both_strands = both_strands,
            .ends = ends,
            .labels = labels,
            .alignments = alignments,
            .earlier_patterns = earlier_patterns};
  }

  uint64_t earlier_patterns = 0;
  bool both_strands = false;
  std::vector<uint32_t> ends;
  std::vector<Range> ranges;
  std::vector<RangeLabel> labels;
  // For each distinct string on a strand: its alignment, and where its forward text is in `text`.
  std::vector<Alignment> alignments;
  std::vector<uint64_t> text_starts;
  std::string text;
};

// Passes on the matches of all patterns, in order and in bounded memory.
absl::Status FindMatches(const TextIndex& index, Patterns patterns, const MatchRequest& request,
                         absl::FunctionRef<absl::Status(const Matches&)> receive,
                         const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_MATCHES_H_
