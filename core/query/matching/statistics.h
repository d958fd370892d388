// Matching statistics and novel substrings: merges the two strands, and sends the results.
#ifndef RIF_CORE_QUERY_MATCHING_STATISTICS_H_
#define RIF_CORE_QUERY_MATCHING_STATISTICS_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

absl::Status SendMatchingStatistics(const TextIndex& index, Patterns queries,
                                    const MatchOptions& options, Sink<MatchChunk> sink,
                                    const Execution& execution);

absl::Status SendNovelSubstrings(const TextIndex& index, Patterns queries, bool both_strands,
                                 Sink<SubstringChunk> sink, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_STATISTICS_H_
