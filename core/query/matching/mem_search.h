// Searches the texts of MEMs on both strands. In periodic text, such as a gap of N, one long MEM
// recurs at every period, and searching each copy would be quadratic. So copies are given one view
// of their text, and the ranges of long views are remembered.
#ifndef RIF_CORE_QUERY_MATCHING_MEM_SEARCH_H_
#define RIF_CORE_QUERY_MATCHING_MEM_SEARCH_H_

#include <cstdint>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "core/base/hash_map.h"
#include "core/query.h"
#include "core/query/search/range.h"
#include "core/tables/text_index.h"

namespace rif {

// For one block of queries.
class MemSearch {
 public:
  MemSearch(const TextIndex& index, bool both_strands, const Execution& execution)
      : index_(index), both_strands_(both_strands), execution_(execution) {}

  // The view to use for `text`, whose given form occurs at `position` (kNoLimit if not known).
  std::string_view View(std::string_view text, uint64_t form, uint64_t position);

  // As Search.
  absl::StatusOr<std::vector<Range>> Ranges(Patterns views);

 private:
  const TextIndex& index_;
  const bool both_strands_;
  const Execution& execution_;
  HashMap<std::tuple<uint64_t, uint64_t, size_t>, const char*> views_;
  HashMap<std::pair<const char*, size_t>, size_t> known_;  // The place of its first range.
  std::vector<Range> ranges_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_MEM_SEARCH_H_
