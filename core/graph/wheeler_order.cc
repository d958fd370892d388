#include <algorithm>
#include <numeric>
#include <tuple>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/graph/labelled_graph.h"

namespace rif {
namespace {

constexpr uint64_t kNoVertex = ~uint64_t{0};

std::string DescribeEdge(const LabelledGraph& graph, const Edge& edge) {
  return absl::StrCat(Quote(graph.names[edge.from]), " -> ", Quote(graph.names[edge.to]),
                      " [label=", Quote(std::string(1, static_cast<char>(edge.label))), "]");
}

template <typename Key>
std::vector<uint64_t> VerticesBy(uint64_t vertices, Key key) {
  std::vector<uint64_t> order(vertices);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, key);
  return order;
}

absl::Status CheckDeterministic(LabelledGraph& graph) {
  std::ranges::sort(graph.edges);
  for (size_t i = 1; i < graph.edges.size(); ++i) {
    const Edge& left = graph.edges[i - 1];
    const Edge& right = graph.edges[i];
    if (left.label != right.label || left.from != right.from || left.to == right.to) continue;
    return absl::InvalidArgumentError(absl::StrCat(
        "the graph is not deterministic (", DescribeEdge(graph, left), " and ",
        DescribeEdge(graph, right),
        "), so its order cannot be computed; name the vertices by their numbers in Wheeler order"));
  }
  return absl::OkStatus();
}

// In a deterministic Wheeler graph, vertices sort as the labels met on any walk back from them. So
// fix one way back from each, and rank ever longer walks by doubling. Sources keep their order.
std::vector<uint64_t> ComputeOrder(const LabelledGraph& graph) {
  const uint64_t count = graph.vertices;
  std::vector<uint64_t> ancestor(count);
  std::iota(ancestor.begin(), ancestor.end(), 0);
  std::vector<uint64_t> rank = ancestor;
  for (const Edge& edge : graph.edges) {
    ancestor[edge.to] = edge.from;
    rank[edge.to] = count + edge.label;
  }
  for (uint64_t classes = 0, before = kNoVertex; classes != before && classes != count;) {
    before = std::exchange(classes, 0);
    std::vector<std::tuple<uint64_t, uint64_t, uint64_t>> keys(count);
    for (uint64_t vertex = 0; vertex < count; ++vertex)
      keys[vertex] = {rank[vertex], rank[ancestor[vertex]], vertex};
    std::ranges::sort(keys);
    std::pair previous = {kNoVertex, kNoVertex};
    const std::vector<uint64_t> nearer = ancestor;
    for (const auto& [own, further, vertex] : keys) {
      rank[vertex] = classes += std::exchange(previous, {own, further}) != std::pair(own, further);
      ancestor[vertex] = nearer[nearer[vertex]];
    }
  }
  // Equal cycles never differ, and must be interleaved the same way all round.
  const std::vector<uint64_t> identifiers = NumberAlongPaths(graph);
  return VerticesBy(count,
                    [&](uint64_t vertex) { return std::pair(rank[vertex], identifiers[vertex]); });
}

absl::Status CheckWheelerConditions(const LabelledGraph& graph, const char* order) {
  const auto broken = [&](const std::string& how) {
    return absl::InvalidArgumentError(absl::StrCat("not a Wheeler graph in ", order, ": ", how));
  };
  for (size_t i = 1; i < graph.edges.size(); ++i) {
    const Edge& left = graph.edges[i - 1];
    const Edge& right = graph.edges[i];
    if (left.label == right.label ? left.to <= right.to : left.to < right.to) continue;
    return broken(absl::StrCat(
        "the edges ", DescribeEdge(graph, left), " and ", DescribeEdge(graph, right),
        left.label == right.label ? " cross" : " do not end in the order of their labels"));
  }
  for (size_t i = 0; i < graph.edges.size(); ++i) {
    const uint64_t next = graph.edges[i].to + 1;
    if (next >= (i + 1 < graph.edges.size() ? graph.edges[i + 1].to : graph.vertices)) continue;
    return broken(absl::StrCat("no edge enters ", Quote(graph.names[next]),
                               ", yet it comes after the end of ",
                               DescribeEdge(graph, graph.edges[i])));
  }
  return absl::OkStatus();
}

}  // namespace

void LabelledGraph::Renumber(const std::vector<uint64_t>& order) {
  std::vector<uint64_t> numbers(vertices);
  for (uint64_t i = 0; i < vertices; ++i) numbers[order[i]] = i;
  for (Edge& edge : edges) edge = {edge.label, numbers[edge.from], numbers[edge.to]};
  std::ranges::sort(edges);
  std::vector<std::string> moved(names.size());
  for (uint64_t i = 0; i < names.size(); ++i) moved[numbers[i]] = std::move(names[i]);
  names = std::move(moved);
}

absl::StatusOr<bool> SortIntoWheelerOrder(LabelledGraph& graph) {
  std::vector<int64_t> numbers(graph.vertices);
  bool numbered = true;
  for (uint64_t i = 0; numbered && i < graph.vertices; ++i)
    numbered = absl::SimpleAtoi(graph.names[i], &numbers[i]);
  if (!numbered) RIF_RETURN_IF_ERROR(CheckDeterministic(graph));
  graph.Renumber(numbered
                     ? VerticesBy(graph.vertices, [&](uint64_t vertex) { return numbers[vertex]; })
                     : ComputeOrder(graph));
  RIF_RETURN_IF_ERROR(CheckWheelerConditions(
      graph, numbered ? "the order of its vertex numbers"
                      : "the order that its labels and its sources' order imply"));
  return numbered;
}

std::vector<uint64_t> NumberAlongPaths(const LabelledGraph& graph) {
  std::vector<uint64_t> entering(graph.vertices);
  std::vector<uint64_t> leaving(graph.vertices);
  for (const Edge& edge : graph.edges) {
    ++leaving[edge.from];
    ++entering[edge.to];
  }
  std::vector<uint64_t> next(graph.vertices, kNoVertex);
  std::vector<bool> continues_path(graph.vertices);
  for (const Edge& edge : graph.edges) {
    if (leaving[edge.from] != 1 || entering[edge.to] != 1) continue;
    next[edge.from] = edge.to;
    continues_path[edge.to] = true;
  }
  std::vector<uint64_t> identifiers(graph.vertices, kNoVertex);
  uint64_t numbered = 0;
  // Paths from their starts; what is left then are cycles.
  for (const bool cycles : {false, true}) {
    for (uint64_t start = 0; start < graph.vertices; ++start) {
      if (continues_path[start] != cycles) continue;
      for (uint64_t at = start; at != kNoVertex && identifiers[at] == kNoVertex; at = next[at])
        identifiers[at] = numbered++;
    }
  }
  return identifiers;
}

}  // namespace rif
