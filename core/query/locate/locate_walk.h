// The walk of locate: chains along phi, on one thread.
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
absl::Status WalkChains(const MoveTable& phi, std::span<const Chain> chains, size_t stride,
                        std::span<uint64_t> positions, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_LOCATE_WALK_H_
