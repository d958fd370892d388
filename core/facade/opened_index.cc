#include "core/facade/opened_index.h"

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/format/summary.h"

namespace rif {
namespace {

absl::StatusOr<OpenedIndex> OpenParts(const std::string& path, const OpenOptions& options) {
  ThreadPool alone(1);
  ThreadPool& pool = options.pool != nullptr ? *options.pool : alone;
  RIF_ASSIGN_OR_RETURN(Container container, Container::Open(path));
  if (options.verify) RIF_RETURN_IF_ERROR(container.VerifyChecksums(pool));
  RIF_ASSIGN_OR_RETURN(IndexInfo info, ReadSummary(container));
  OpenedIndex index = {std::move(container), std::move(info), std::nullopt, std::nullopt};
  if (index.info.kind == IndexKind::kGraph) {
    RIF_ASSIGN_OR_RETURN(index.graph, GraphIndex::Open(index.container));
    if (options.verify) RIF_RETURN_IF_ERROR(index.graph->CheckReferences());
  } else {
    RIF_ASSIGN_OR_RETURN(index.text, TextIndex::Open(index.container, index.info));
    if (options.verify) RIF_RETURN_IF_ERROR(index.text->CheckReferences(pool));
  }
  RIF_RETURN_IF_ERROR(index.container.CheckAllUnderstood());
  RIF_RETURN_IF_ERROR(index.container.CheckUnchanged());
  return index;
}

}  // namespace

absl::StatusOr<OpenedIndex> OpenedIndex::Open(const std::string& path, const OpenOptions& options) {
  absl::StatusOr<OpenedIndex> index = OpenParts(path, options);
  if (index.ok() || absl::StrContains(index.status().message(), Quote(path))) return index;
  return absl::Status(index.status().code(),
                      absl::StrCat(Quote(path), ": ", index.status().message()));
}

}  // namespace rif
