// Maximal exact matches: merges those of the two strands, adds their positions and sends them.
#ifndef RIF_CORE_QUERY_MATCHING_MEMS_H_
#define RIF_CORE_QUERY_MATCHING_MEMS_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

absl::Status SendMems(const TextIndex& index, Patterns queries, const MemOptions& options,
                      Sink<SubstringChunk> sink, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_MEMS_H_
