// Shares a query's work among threads.
#ifndef RIF_CORE_SCHEDULE_SLICES_H_
#define RIF_CORE_SCHEDULE_SLICES_H_

#include <cstddef>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/query.h"

namespace rif {

// Runs task(begin, end) over slices of [0, count), on the pool if there is more than one slice's
// worth of work. `least` items are worth waking a thread for; a slice has at most `most`.
absl::Status ForEachSlice(size_t count, size_t least, size_t most, const Execution& execution,
                          absl::FunctionRef<absl::Status(size_t, size_t)> task);

}  // namespace rif

#endif  // RIF_CORE_SCHEDULE_SLICES_H_
