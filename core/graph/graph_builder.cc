#include "core/graph/graph_builder.h"

#include <numeric>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/graph/de_bruijn.h"
#include "core/graph/graph_index.h"
#include "core/move/move_builder.h"

namespace rif {
namespace {

struct WholeTextSink : DocumentSink {
  explicit WholeTextSink(MemoryCheck memory_check) : check(memory_check) {}

  absl::Status BeginSource(std::string_view name) override {
    path = name;
    return absl::OkStatus();
  }
  absl::Status BeginDocument(std::string_view /*name*/, std::string_view /*header*/) override {
    return absl::OkStatus();
  }
  absl::Status Append(std::string_view more) override {
    RIF_RETURN_IF_ERROR(check(2 * (text.size() + more.size())));
    text += more;
    return absl::OkStatus();
  }

  MemoryCheck check;
  std::string path;
  std::string text;
};

void AddValues(ContainerWriter& writer, const std::string& name,
               const std::vector<uint64_t>& values) {
  writer.Add(name, PackedVector::Of(values).view());
}

// With identifiers, a bundle also ends where an edge does not lead to the next identifier.
void WriteBundles(const LabelledGraph& graph, const std::vector<uint64_t>& identifiers,
                  ContainerWriter& writer) {
  std::vector<uint64_t> label_starts(257);
  std::vector<uint64_t> from;
  std::vector<uint64_t> from_end;
  std::vector<uint64_t> to;
  std::vector<uint64_t> samples;
  Edge continuation = {0, graph.vertices, graph.vertices};
  for (const Edge& edge : graph.edges) {
    if (edge == continuation &&
        (identifiers.empty() || identifiers[edge.to] == identifiers[edge.from] + 1)) {
      ++from_end.back();
    } else {
      ++label_starts[edge.label + 1];
      from.push_back(edge.from);
      from_end.push_back(edge.from + 1);
      to.push_back(edge.to);
      if (!identifiers.empty()) samples.push_back(identifiers[edge.to]);
    }
    continuation = {edge.label, edge.from + 1, edge.to + 1};
  }
  std::partial_sum(label_starts.begin(), label_starts.end(), label_starts.begin());
  AddValues(writer, "graph.label_starts", label_starts);
  AddValues(writer, "graph.from", from);
  AddValues(writer, "graph.from_end", from_end);
  AddValues(writer, "graph.to", to);
  AddValues(writer, "graph.samples", samples);
}

// From each vertex's identifier to that of the next in Wheeler order.
void WriteGraphPhi(const std::vector<uint64_t>& identifiers, ContainerWriter& writer) {
  std::vector<uint64_t> next(identifiers.size());
  for (size_t rank = 0; rank < next.size(); ++rank)
    next[identifiers[rank]] = identifiers[(rank + 1) % next.size()];
  Permutation phi = {next.size(), {}};
  for (uint64_t i = 0; i < next.size(); ++i) {
    if (i == 0 || next[i] != next[i - 1] + 1) phi.intervals.push_back({i, 0, next[i]});
  }
  ThreadPool alone(1);
  BuiltMoveTable(phi, {.exact = true}, alone).view().Write(writer, "graph.phi");
}

// Names such as "v7", "v8", "v9" are one series.
void WriteNameSeries(const std::vector<std::string>& names, ContainerWriter& writer) {
  std::vector<uint64_t> starts;
  std::vector<uint64_t> counters;
  std::vector<uint64_t> stem_ends;
  std::string stems;
  std::string expected;
  for (uint64_t i = 0; i < names.size(); ++i) {
    const std::string& name = names[i];
    constexpr size_t kMostDigits = 15;
    size_t stem = std::max(name.find_last_not_of("0123456789") + 1,
                           name.size() - std::min(name.size(), kMostDigits));
    while (stem + 1 < name.size() && name[stem] == '0') ++stem;
    uint64_t number = 0;
    const bool counted = absl::SimpleAtoi(name.substr(stem), &number);
    if (expected.empty() || name != expected) {
      starts.push_back(i);
      counters.push_back(counted ? number + 1 : 0);
      stem_ends.push_back(stems.append(name, 0, stem).size());
    }
    const std::string own_stem = stems.substr(stem_ends.size() > 1 ? stem_ends.end()[-2] : 0);
    expected =
        counters.back() == 0 ? "" : absl::StrCat(own_stem, counters.back() + i - starts.back());
  }
  AddValues(writer, "graph.series_starts", starts);
  AddValues(writer, "graph.series_counters", counters);
  writer.AddBytes("graph.stems", stems);
  AddValues(writer, "graph.stems.ends", stem_ends);
}

// In the BWT the labels stand in the order of the edges' starts, and then of their ends.
uint64_t CountLabelRuns(std::vector<Edge> edges) {
  std::ranges::sort(edges, {}, [](const Edge& edge) { return std::pair(edge.from, edge.to); });
  uint64_t runs = 0;
  for (size_t i = 0; i < edges.size(); ++i) runs += i == 0 || edges[i].label != edges[i - 1].label;
  return runs;
}

absl::StatusOr<LabelledGraph> ReadDot(CollectionReader& reader, MemoryCheck check, bool& numbered) {
  WholeTextSink file(check);
  RIF_RETURN_IF_ERROR(reader.ReadInto(file));
  absl::StatusOr<LabelledGraph> graph = ParseDot(file.text, check);
  const absl::StatusOr<bool> sorted = graph.ok() ? SortIntoWheelerOrder(*graph) : graph.status();
  if (!sorted.ok())
    return absl::Status(sorted.status().code(),
                        absl::StrCat(Quote(file.path), ": ", sorted.status().message()));
  numbered = *sorted;
  return graph;
}

}  // namespace

absl::Status WriteGraph(CollectionReader& reader, int de_bruijn_k, MemoryCheck check,
                        ContainerWriter& writer, IndexInfo& info) {
  DeBruijnGraph built;
  LabelledGraph& graph = built.graph;
  bool named_by_rank = true;
  if (de_bruijn_k == 0) {
    RIF_ASSIGN_OR_RETURN(graph, ReadDot(reader, check, named_by_rank));
  } else if (de_bruijn_k < 0 || de_bruijn_k > GraphIndex::kLongestKmer) {
    return absl::InvalidArgumentError(
        absl::StrCat("--de-bruijn takes a k from 1 to ", GraphIndex::kLongestKmer));
  } else if (reader.kind() != IndexKind::kSequences) {
    return absl::InvalidArgumentError("--de-bruijn needs FASTA or FASTQ input");
  } else {
    RIF_ASSIGN_OR_RETURN(built, BuildDeBruijnGraph(reader, de_bruijn_k, check));
  }

  std::vector<uint64_t> identifiers;
  if (!named_by_rank) {
    identifiers = NumberAlongPaths(graph);
    WriteGraphPhi(identifiers, writer);
    std::vector<std::string> names(graph.vertices);
    for (uint64_t rank = 0; rank < graph.vertices; ++rank)
      names[identifiers[rank]] = std::move(graph.names[rank]);
    graph.names = std::move(names);
  }
  writer.AddFields("graph.shape", {graph.vertices, static_cast<uint64_t>(de_bruijn_k),
                                   named_by_rank ? 0 : identifiers[0] + 1});
  WriteBundles(graph, identifiers, writer);
  WriteNameSeries(graph.names, writer);
  AddValues(writer, "graph.padding", built.padding);
  info.length = graph.edges.size();
  info.vertices = graph.vertices - built.padding.size();
  info.runs = CountLabelRuns(std::move(graph.edges));
  return absl::OkStatus();
}

}  // namespace rif
