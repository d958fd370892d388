// The walk of extract in an index that has strides. Each key that it passes is that much of the
// text. At a hole it changes to LF, and goes back once it is past the rare letters.
#ifndef RIF_CORE_QUERY_TEXT_STRIDE_EXTRACT_H_
#define RIF_CORE_QUERY_TEXT_STRIDE_EXTRACT_H_

#include <span>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/text/extract_walk.h"
#include "core/tables/text_index.h"

namespace rif {

// As WalkStretches.
absl::Status ExtractInStrides(const TextIndex& index, std::span<const Stretch> stretches,
                              char* output, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_TEXT_STRIDE_EXTRACT_H_
