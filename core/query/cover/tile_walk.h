// Takes ranges some steps to the left along their queries, and notes the suffixes that drop out.
#ifndef RIF_CORE_QUERY_COVER_TILE_WALK_H_
#define RIF_CORE_QUERY_COVER_TILE_WALK_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/search/range.h"
#include "core/tables/text_index.h"

namespace rif {

// Consecutive suffixes of a walk's range that the query's next letter does not precede.
struct Dropout {
  uint32_t walk;
  uint32_t steps;   // Taken before.
  uint64_t offset;  // In the walk's range at that time.
  Range range;
};

struct TileWalk {
  Range range;       // With its count, which is 0 once none is left.
  const char* next;  // One past the letter to read next.
  uint32_t steps;
};

// About so many walks overlap their cache misses.
inline constexpr size_t kTileWalksTogether = 64;

// Adds to `dropouts`, ordered by walk, steps and offset. Fails if they would pass the limit on a
// pattern's matches.
absl::Status WalkTiles(const TextIndex& index, std::span<TileWalk> walks, uint32_t first_walk,
                       std::vector<Dropout>& dropouts, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_COVER_TILE_WALK_H_
