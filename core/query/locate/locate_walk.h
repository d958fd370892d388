// The walk of locate: chains along phi, on one thread. A chain that comes to a hole leaves
// its lane, and waits for others, so that their ways to the nearest samples overlap.
#ifndef RIF_CORE_QUERY_LOCATE_LOCATE_WALK_H_
#define RIF_CORE_QUERY_LOCATE_LOCATE_WALK_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "core/move/move_table.h"
#include "core/query.h"
#include "core/query/locate/chains.h"

namespace rif {

// Writes the text positions of every `stride`-th chain into `positions`.
absl::Status WalkChains(const TextIndex& index, std::span<const Chain> chains, size_t stride,
                        std::span<const ChainOrigin> origins, std::span<uint64_t> positions,
                        const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_LOCATE_WALK_H_
