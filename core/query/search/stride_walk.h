// The walk of backward search in strides, for many patterns at once on one thread.
//
// A search takes strides for as long as it can. It *leaves* them if fewer letters are left than a
// stride has, if one of the next is rare, or if an end would have to skip too many rows. Single
// steps of LF must then take it on (stride_search.h).
//
// A search that only counts can often end here all the same. The keys of its range's rows tell how
// many suffixes have the last few letters before them, unless a hole among them might too.
#ifndef RIF_CORE_QUERY_SEARCH_STRIDE_WALK_H_
#define RIF_CORE_QUERY_SEARCH_STRIDE_WALK_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/search/range.h"
#include "core/query/search/search.h"
#include "core/tables/stride_table.h"

namespace rif {

// An end skips at most so many rows. Beyond that, single steps are quicker.
inline constexpr uint64_t kLongestStrideSkip = 256;
// A search that only counts reads at most so many rows for its last few letters.
inline constexpr uint64_t kMostRowsSummed = 64;

struct StrideSearch {
  MoveTable::Cursor first;  // Of the strides, not yet settled.
  MoveTable::Cursor last;
  uint64_t unmatched;
  uint64_t pattern;
  const char* text;  // The pattern's.
  // The row that the first end last skipped to, if any, and how many letters were unmatched then.
  MoveTable::Row skipped_to = nullptr;
  uint64_t unmatched_at_skip = 0;
};

// Sets `unmatched` and `count` in the range of each search that ends, and adds the others to
// `left`. Unless the options say counts_only, a search ends here only if its pattern is absent.
absl::Status WalkStrides(const StrideTable& strides, Patterns patterns,
                         std::span<const StrideSearch> searches, const SearchOptions& options,
                         Range* ranges, std::vector<StrideSearch>& left,
                         const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_SEARCH_STRIDE_WALK_H_
