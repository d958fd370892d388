// Count, locate and alleles from the matches of an inexact search, which matches.h explains.
#ifndef RIF_CORE_QUERY_APPROXIMATE_APPROXIMATE_H_
#define RIF_CORE_QUERY_APPROXIMATE_APPROXIMATE_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

absl::Status CountApproximately(const TextIndex& index, Patterns patterns,
                                const CountOptions& options, std::span<uint64_t> counts,
                                const Execution& execution);

absl::Status LocateApproximately(const TextIndex& index, Patterns patterns,
                                 const LocateOptions& options, Sink<AlignedChunk> sink,
                                 const Execution& execution);

absl::Status SendAlleles(const TextIndex& index, Patterns patterns, const AlleleOptions& options,
                         Sink<AlleleChunk> sink, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_APPROXIMATE_H_
