// What a search hands to locate: the ranges of each of some patterns.
#ifndef RIF_CORE_QUERY_LOCATE_PATTERN_RANGES_H_
#define RIF_CORE_QUERY_LOCATE_PATTERN_RANGES_H_

#include <cstdint>
#include <span>

#include "core/query.h"
#include "core/query/search/search.h"
#include "core/query/search/strands.h"

namespace rif {

// What the hits of a range have in common.
struct RangeLabel {
  bool reverse = false;
  uint32_t skip = 0;  // A hit starts so far into its suffix.
  uint32_t alignment = 0;
};

// A view. An exact search has a range for each form of a pattern, and an inexact one any number.
struct PatternRanges {
  // `ranges` came from Search with `options`.
  static PatternRanges Exact(const Alphabet& alphabet, std::span<const Range> ranges,
                             const SearchOptions& options) {
    return {ranges, options.both_strands, options.anchored,
            FormsOfAPattern(alphabet, options.both_strands)};
  }

  size_t patterns() const { return forms > 0 ? ranges.size() / forms : ends.size(); }
  size_t End(size_t pattern) const { return forms > 0 ? (pattern + 1) * forms : ends[pattern]; }
  size_t Begin(size_t pattern) const { return pattern == 0 ? 0 : End(pattern - 1); }
  uint64_t Count(size_t pattern) const {
    uint64_t count = 0;
    for (size_t i = Begin(pattern); i < End(pattern); ++i) count += ranges[i].count;
    return count;
  }
  RangeLabel Label(size_t pattern, size_t range) const {
    return forms > 0 ? RangeLabel{.reverse = range > pattern * forms} : labels[range];
  }

  std::span<const Range> ranges;
  bool both_strands = false;
  bool anchored = false;
  size_t forms = 0;  // If 0, the next three are set.
  std::span<const uint32_t> ends = {};
  std::span<const RangeLabel> labels = {};
  std::span<const Alignment> alignments = {};
  // For limits and their errors, where these are not the request's first patterns.
  uint64_t earlier_patterns = 0;
  uint64_t earlier_hits = 0;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_PATTERN_RANGES_H_
