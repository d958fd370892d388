// Finds the stretches of queries in which long matches can lie.
//
// Tiles are laid over each query so closely that a long enough match contains a whole one. A match
// cannot contain a tile that is absent, so only the stretches between those remain. That rules out
// a read's wrong strand in a few searches.
#ifndef RIF_CORE_QUERY_MATCHING_SEGMENTS_H_
#define RIF_CORE_QUERY_MATCHING_SEGMENTS_H_

#include <cstdint>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

// Parts of queries, ordered by query and start. They may overlap.
struct Segments {
  std::vector<std::string_view> texts;
  std::vector<size_t> queries;
};

// Long enough to be absent by chance.
inline uint64_t ShortestTile(const TextIndex& index) { return index.kmers.k() + 7; }

// Each match of at least `min_length` lies within a segment.
absl::StatusOr<Segments> FindPromisingSegments(const TextIndex& index, Patterns queries,
                                               uint64_t min_length, const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_MATCHING_SEGMENTS_H_
