// The queries that rest on matching statistics. Index states their contracts.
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

absl::Status SendMems(const TextIndex& index, Patterns queries, const MemOptions& options,
                      Sink<SubstringChunk> sink, const Execution& execution);

// Calls work(block, first) for consecutive blocks of whole queries, which bounds the memory for
// their statistics. `first` is the number of the block's first query.
absl::Status ForEachQueryBlock(Patterns queries, const Execution& execution,
                               absl::FunctionRef<absl::Status(Patterns, uint64_t)> work);

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_STATISTICS_H_
