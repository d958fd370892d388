// An index file with views of all its parts: what queries and appending start from.
#ifndef RIF_CORE_FACADE_OPENED_INDEX_H_
#define RIF_CORE_FACADE_OPENED_INDEX_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "core/format/container.h"
#include "core/graph/graph_index.h"
#include "core/index.h"
#include "core/tables/text_index.h"

namespace rif {

// Exactly one of `text` and `graph` is set.
struct OpenedIndex {
  // Errors name the path.
  static absl::StatusOr<OpenedIndex> Open(const std::string& path, const OpenOptions& options);

  Container container;
  IndexInfo info;
  std::optional<TextIndex> text;
  std::optional<GraphIndex> graph;
};

}  // namespace rif

#endif  // RIF_CORE_FACADE_OPENED_INDEX_H_
