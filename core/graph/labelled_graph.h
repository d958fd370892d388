// A graph with byte labels on its edges, as the builder holds it.
#ifndef RIF_CORE_GRAPH_LABELLED_GRAPH_H_
#define RIF_CORE_GRAPH_LABELLED_GRAPH_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

namespace rif {

struct Edge {
  uint8_t label;
  uint64_t from;
  uint64_t to;

  auto operator<=>(const Edge&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct LabelledGraph {
  // Gives vertex order[i] the number i, and sorts the edges.
  void Renumber(const std::vector<uint64_t>& order);

  uint64_t vertices = 0;
  std::vector<Edge> edges;
  std::vector<std::string> names;  // Empty for a de Bruijn graph.
};

// Told now and then of the most memory that the build will need for the graph so far. An error ends
// it.
using MemoryCheck = absl::FunctionRef<absl::Status(uint64_t bytes)>;

// Vertices are numbered as they first appear. Errors give the line.
absl::StatusOr<LabelledGraph> ParseDot(std::string_view text, MemoryCheck check);

// Renumbers the vertices into Wheeler order, or names two edges that break it. The order is that of
// the names if all are numbers, and the result says whether they are. Otherwise it is computed,
// which needs a deterministic graph.
absl::StatusOr<bool> SortIntoWheelerOrder(LabelledGraph& graph);

// An identifier for each vertex, such that they are consecutive along each path without branches.
std::vector<uint64_t> NumberAlongPaths(const LabelledGraph& graph);

}  // namespace rif

#endif  // RIF_CORE_GRAPH_LABELLED_GRAPH_H_
