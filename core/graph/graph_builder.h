// Writes the sections of a Wheeler graph's index.
#ifndef RIF_CORE_GRAPH_GRAPH_BUILDER_H_
#define RIF_CORE_GRAPH_GRAPH_BUILDER_H_

#include "absl/status/status.h"
#include "core/format/container_writer.h"
#include "core/graph/labelled_graph.h"
#include "core/index_info.h"
#include "core/input/documents/collection_reader.h"

namespace rif {

// If `de_bruijn_k` is 0 the reader's one document is DOT text; otherwise it gives sequences. Fills
// in the counts of `info`.
absl::Status WriteGraph(CollectionReader& reader, int de_bruijn_k, MemoryCheck check,
                        ContainerWriter& writer, IndexInfo& info);

}  // namespace rif

#endif  // RIF_CORE_GRAPH_GRAPH_BUILDER_H_
