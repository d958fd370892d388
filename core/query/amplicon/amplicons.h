// PCR products: an inexact search finds the sites of both primers, in order, and a sweep pairs
// them.
#ifndef RIF_CORE_QUERY_AMPLICON_AMPLICONS_H_
#define RIF_CORE_QUERY_AMPLICON_AMPLICONS_H_

#include <span>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

// Each pair's forward primer, and then its reverse one.
std::vector<std::string_view> PrimersOf(std::span<const PrimerPair> pairs);
Tolerance ToleranceFor(const AmpliconOptions& options);

absl::Status SendAmplicons(const TextIndex& index, std::span<const PrimerPair> pairs,
                           const AmpliconOptions& options, Sink<AmpliconChunk> sink,
                           const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_AMPLICON_AMPLICONS_H_
