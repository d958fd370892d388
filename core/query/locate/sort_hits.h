// Results that need all of a pattern's hits before the first row: sorted hits, and tallies.
#ifndef RIF_CORE_QUERY_LOCATE_SORT_HITS_H_
#define RIF_CORE_QUERY_LOCATE_SORT_HITS_H_

#include <cstdint>
#include <span>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/query.h"

namespace rif {

// Produces the hits, into the sink that it is given.
using HitSource = absl::FunctionRef<absl::Status(Sink<HitChunk>)>;

// Passes the hits on with each pattern's ordered by document, offset and strand.
absl::Status SortHits(HitSource source, const LocateOptions& options, Sink<HitChunk> sink,
                      const Execution& execution);

// Cuts the rows of whole groups into chunks of at most `most_rows`, and calls send(groups, begin,
// end) for each with its rows' range.
absl::Status SendInChunks(
    std::span<const Group> groups, uint64_t most_rows,
    absl::FunctionRef<absl::Status(std::span<const Group>, uint64_t, uint64_t)> send);

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_SORT_HITS_H_
