// Count and locate on a Wheeler graph, in space that follows its runs and paths.
//
// The vertices of such a graph are ordered so that edges with one label never cross. So the
// vertices that a pattern reaches are consecutive, like the range of a backward search, and one
// more letter takes the first and the last edge with that label out of them. Where a vertex's name
// does not follow from its rank, a toehold and phi give it, as they give text positions.
#ifndef RIF_CORE_GRAPH_GRAPH_INDEX_H_
#define RIF_CORE_GRAPH_GRAPH_INDEX_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/format/container.h"
#include "core/index_info.h"
#include "core/move/move_table.h"
#include "core/query.h"
#include "core/tables/string_array.h"

namespace rif {

// A view of the sections "graph.*". Edges are stored in bundles: those with one label that lead
// from consecutive vertices to consecutive vertices. Index states the contracts of the queries.
class GraphIndex {
 public:
  static constexpr int kLongestKmer = 1024;

  static absl::StatusOr<GraphIndex> Open(const Container& container);
  absl::Status CheckReferences() const;

  absl::Status Count(Patterns patterns, std::span<uint64_t> counts,
                     const Execution& execution) const;
  // In Wheeler order.
  absl::Status Locate(Patterns patterns, uint64_t limit, Sink<HitChunk> sink,
                      const Execution& execution) const;
  std::string VertexName(uint64_t vertex) const;
  absl::Status Verify() const;

 private:
  // The ranks of the vertices that a pattern reaches, and the identifier of the first.
  struct Reached {
    uint64_t begin = 0;
    uint64_t end = 0;
    uint64_t toehold = 0;
  };

  absl::StatusOr<Reached> Follow(std::string_view pattern, const Execution& execution) const;
  uint64_t PaddingBefore(uint64_t rank) const {
    return rank == 0 ? 0 : padding_.UpperBound(rank - 1);
  }
  uint64_t CountOf(const Reached& reached) const {
    return reached.end - reached.begin -
           std::min(reached.end - reached.begin,
                    PaddingBefore(reached.end) - PaddingBefore(reached.begin));
  }

  uint64_t vertices_ = 0;  // With the padding.
  uint64_t k_ = 0;         // Of a de Bruijn graph; otherwise 0.
  uint64_t first_identifier_ = 0;
  PackedArray label_starts_;
  PackedArray from_;
  PackedArray from_end_;
  PackedArray to_;
  PackedArray samples_;
  std::optional<MoveTable> phi_;  // Absent where a vertex's name follows from its rank.
  PackedArray series_starts_;
  PackedArray series_counters_;
  StringArray stems_;
  PackedArray padding_;
};

}  // namespace rif

#endif  // RIF_CORE_GRAPH_GRAPH_INDEX_H_
