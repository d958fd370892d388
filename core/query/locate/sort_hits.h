// Sorts each pattern's hits, for which it holds them all.
#ifndef RIF_CORE_QUERY_LOCATE_SORT_HITS_H_
#define RIF_CORE_QUERY_LOCATE_SORT_HITS_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/chunks.h"

namespace rif {

// Passes the hits on with each pattern's ordered by document, offset and strand. All chunks must
// have the same alignments, which outlive this call.
absl::Status SortHits(HitSource source, const LocateOptions& options, Sink<AlignedChunk> sink,
                      const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_SORT_HITS_H_
