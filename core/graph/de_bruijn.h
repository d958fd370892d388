// The de Bruijn graph of some sequences.
#ifndef RIF_CORE_GRAPH_DE_BRUIJN_H_
#define RIF_CORE_GRAPH_DE_BRUIJN_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "core/graph/labelled_graph.h"
#include "core/input/documents/collection_reader.h"

namespace rif {

// The vertices are the k-mers, and each (k+1)-mer is an edge labelled with its last letter. A k-mer
// that no edge enters is led up to through its prefixes. This padding makes the graph a Wheeler
// graph, in which a path spells every k-mer.
struct DeBruijnGraph {
  LabelledGraph graph;            // In Wheeler order.
  std::vector<uint64_t> padding;  // The vertices that are no k-mers, ascending.
};

absl::StatusOr<DeBruijnGraph> BuildDeBruijnGraph(CollectionReader& reader, size_t k,
                                                 MemoryCheck check);

}  // namespace rif

#endif  // RIF_CORE_GRAPH_DE_BRUIJN_H_
