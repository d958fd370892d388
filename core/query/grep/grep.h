// Grep: sorts the hits of all patterns, finds their lines, and reads those.
#ifndef RIF_CORE_QUERY_GREP_GREP_H_
#define RIF_CORE_QUERY_GREP_GREP_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/chunks.h"
#include "core/tables/text_index.h"

namespace rif {

// `source` gives the hits of `patterns` in all documents.
absl::Status SendLines(const TextIndex& index, Patterns patterns, HitSource source,
                       const GrepOptions& options, Sink<GrepChunk> sink,
                       const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_GREP_GREP_H_
