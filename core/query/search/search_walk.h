// The walk of backward search, for many patterns at once on one thread.
//
// A step puts one more letter in front of each end of a range. There are three kinds, and each
// waits in a place of its own, so that it is taken in a tight loop on rows that have been
// prefetched:
//   in the vector lanes   both ends are in rows with that letter, and simply move
//   to skip               an end first passes a few rows with other letters
//   to seek               an end has to go further, and the symbol finder's bitmap tells where
// In repetitive text nearly every step is of the first kind. While most ranges lie in one row, the
// lanes read that row alone. In a deep collection, where rare variants cut every range into many
// rows, they follow both ends.
#ifndef RIF_CORE_QUERY_SEARCH_SEARCH_WALK_H_
#define RIF_CORE_QUERY_SEARCH_SEARCH_WALK_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/search/range.h"
#include "core/query/search/search.h"
#include "core/tables/text_index.h"

namespace rif {

// `ranges` has a Range for each pattern: a default one, or that of a search which has read all but
// its `unmatched` first letters and is to go on. Ignores `options.both_strands`.
absl::Status WalkSearches(const TextIndex& index, Patterns patterns, const SearchOptions& options,
                          Range* ranges, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_SEARCH_SEARCH_WALK_H_
