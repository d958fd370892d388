// A query on both strands is two queries on one: each pattern, and then its reverse complement.
#ifndef RIF_CORE_QUERY_SEARCH_STRANDS_H_
#define RIF_CORE_QUERY_SEARCH_STRANDS_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/query.h"
#include "core/query/search/range.h"
#include "core/tables/alphabet.h"

namespace rif {

size_t TotalBytes(Patterns patterns);

// Each pattern followed, if asked, by its reverse complement.
class StrandedPatterns {
 public:
  StrandedPatterns(const Alphabet& alphabet, Patterns patterns, bool both_strands);
  StrandedPatterns(const StrandedPatterns&) = delete;

  Patterns all() const { return all_; }

 private:
  std::string reversed_;
  std::vector<std::string_view> views_;
  Patterns all_;
};

// The ranges of one pattern, among those of a search.
inline std::span<const Range> RangesOf(std::span<const Range> ranges, size_t pattern,
                                       bool both_strands) {
  const size_t strands = both_strands ? 2 : 1;
  return ranges.subspan(pattern * strands, strands);
}

inline uint64_t TotalCount(std::span<const Range> ranges) {
  uint64_t count = 0;
  for (const Range& range : ranges) count += range.count;
  return count;
}

}  // namespace rif

#endif  // RIF_CORE_QUERY_SEARCH_STRANDS_H_
