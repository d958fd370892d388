// Backward search in an index that has strides.
//
// A search goes back and forth between two walks, each of which takes the whole batch at a time:
// strides (stride_walk.h) and single steps of LF (search_walk.h). Both are over the same ranks, so
// a range changes tables by looking its two ranks up. That costs about three cache misses, so a
// search changes to the strides only for at least 32 letters.
//
// Most searches begin in the strides' own k-mer table, and change to LF once, for their last few
// letters. One that only counts mostly needs no change at all.
#ifndef RIF_CORE_QUERY_SEARCH_STRIDE_SEARCH_H_
#define RIF_CORE_QUERY_SEARCH_STRIDE_SEARCH_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/search/range.h"
#include "core/query/search/search.h"
#include "core/tables/text_index.h"

namespace rif {

// False if the index has no strides, or if single steps would be as quick for these patterns.
bool StridesPay(const TextIndex& index, Patterns patterns, const SearchOptions& options);

// As WalkSearches on default ranges, for a batch on which StridesPay.
absl::Status SearchInStrides(const TextIndex& index, Patterns patterns, SearchOptions options,
                             Range* ranges, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_SEARCH_STRIDE_SEARCH_H_
