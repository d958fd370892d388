// Cover: locates the long matches of each query, and adds them up by document, source or sample.
#ifndef RIF_CORE_QUERY_COVER_COVER_H_
#define RIF_CORE_QUERY_COVER_COVER_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/locate/sample_table.h"
#include "core/tables/text_index.h"

namespace rif {

// Rows are by sample if `samples` is given.
absl::Status SendCover(const TextIndex& index, Patterns queries, const CoverOptions& options,
                       const SampleTable* samples, Sink<CoverChunk> sink,
                       const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_COVER_COVER_H_
