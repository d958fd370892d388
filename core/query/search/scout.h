// Lets a lone pattern overlap its own cache misses where it takes no strides.
//
// Each step of a search needs the one before, so one pattern waits for every row in turn. But a
// search that starts in the middle of the pattern soon narrows to the very rows that the whole
// pattern will visit there. So overlapping pieces, the *scouts*, are searched side by side first,
// only to leave those rows in the cache.
#ifndef RIF_CORE_QUERY_SEARCH_SCOUT_H_
#define RIF_CORE_QUERY_SEARCH_SCOUT_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

// Does nothing for a batch, or for a table that stays in the cache anyway.
absl::Status Scout(const TextIndex& index, Patterns patterns, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_SEARCH_SCOUT_H_
