// The deep check behind `rif verify`.
#ifndef RIF_CORE_TABLES_VERIFY_H_
#define RIF_CORE_TABLES_VERIFY_H_

#include "absl/status/status.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

// Checks each move table's structure, that psi undoes LF, and that phi leads from each run's last
// sample to the next run's first. Takes time in proportion to the runs.
absl::Status VerifyTables(const TextIndex& index, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_TABLES_VERIFY_H_
