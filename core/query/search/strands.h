// A query on both strands is several on one. A pattern has *forms*: itself, and its reverse
// complement. Where a collection has both DNA and RNA, that is written once with T and once with U.
#ifndef RIF_CORE_QUERY_SEARCH_STRANDS_H_
#define RIF_CORE_QUERY_SEARCH_STRANDS_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/query.h"
#include "core/tables/alphabet.h"

namespace rif {

size_t TotalBytes(Patterns patterns);

inline size_t FormsOfAPattern(const Alphabet& alphabet, bool both_strands) {
  return both_strands ? 1 + alphabet.PartnersOfA().size() : 1;
}

// The forms of each pattern in turn. All are as long as their pattern.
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

}  // namespace rif

#endif  // RIF_CORE_QUERY_SEARCH_STRANDS_H_
