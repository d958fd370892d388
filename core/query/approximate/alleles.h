// The order of a pattern's alleles.
#ifndef RIF_CORE_QUERY_APPROXIMATE_ALLELES_H_
#define RIF_CORE_QUERY_APPROXIMATE_ALLELES_H_

#include <cstddef>
#include <vector>

#include "absl/status/status.h"
#include "core/query.h"

namespace rif {

// For those from `first` on. A string may be there once for each strand or shard.
absl::Status JoinAndOrderAlleles(std::vector<Allele>& alleles, size_t first,
                                 const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_ALLELES_H_
