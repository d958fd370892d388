// Counts each pattern's hits by document, source or sample, in time that follows the hits and not
// the number of documents. A pattern with many hits uses a counter for each document. The documents
// of one with few are sorted instead.
#ifndef RIF_CORE_QUERY_LOCATE_TALLY_H_
#define RIF_CORE_QUERY_LOCATE_TALLY_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/chunks.h"
#include "core/query/locate/sample_table.h"
#include "core/tables/document_table.h"

namespace rif {

// `source` gives the hits in all documents. Rows are by sample if `samples` is given.
absl::Status TallyHits(HitSource source, const DocumentTable& documents,
                       const TallyOptions& options, const SampleTable* samples,
                       Sink<TallyChunk> sink, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_TALLY_H_
