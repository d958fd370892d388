// Count, locate, prefix and alleles: the methods of Index that choose between the exact search, the
// inexact one and a graph's.
#ifndef RIF_CORE_QUERY_LOCATE_PATTERN_SEARCH_H_
#define RIF_CORE_QUERY_LOCATE_PATTERN_SEARCH_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

// Locates exactly or inexactly, as `options` say. For the queries that start from hits.
absl::Status LocateInText(const TextIndex& text, Patterns patterns, const LocateOptions& options,
                          Sink<AlignedChunk> sink, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_PATTERN_SEARCH_H_
