// Results reach a sink in chunks of bounded size.
#ifndef RIF_CORE_QUERY_CHUNKS_H_
#define RIF_CORE_QUERY_CHUNKS_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/query.h"

namespace rif {

inline constexpr size_t kChunkRows = 1 << 16;

// Produces the hits, into the sink that it is given.
using HitSource = absl::FunctionRef<absl::Status(Sink<AlignedChunk>)>;

// Cuts the rows of whole groups into chunks of at most `most_rows`, and calls send(groups, begin,
// end) for each with its rows' range.
absl::Status SendInChunks(
    std::span<const Group> groups, uint64_t most_rows,
    absl::FunctionRef<absl::Status(std::span<const Group>, uint64_t, uint64_t)> send);

}  // namespace rif

#endif  // RIF_CORE_QUERY_CHUNKS_H_
