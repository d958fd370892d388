// Counts each pattern's hits by document or by source, in time that follows the hits and not the
// number of documents. A pattern with many hits uses a counter for each document. The documents of
// one with few are sorted instead.
#ifndef RIF_CORE_QUERY_LOCATE_TALLY_H_
#define RIF_CORE_QUERY_LOCATE_TALLY_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/chunks.h"
#include "core/tables/document_table.h"

namespace rif {

absl::Status TallyHits(HitSource source, const DocumentTable& documents, bool by_source,
                       Sink<TallyChunk> sink, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_TALLY_H_
