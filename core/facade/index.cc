// Opening an index, and what it tells of its documents. Each query's method is in that query's
// folder.
#include "core/index.h"

#include "core/base/sample_name.h"
#include "core/base/status_macros.h"
#include "core/facade/index_state.h"
#include "core/tables/verify.h"

namespace rif {

absl::StatusOr<std::unique_ptr<Index>> Index::Open(const std::string& path,
                                                   const OpenOptions& options) {
  RIF_ASSIGN_OR_RETURN(OpenedIndex opened, OpenedIndex::Open(path, options));
  return std::unique_ptr<Index>(new Index(std::make_unique<State>(std::move(opened))));
}

Index::Index(std::unique_ptr<State> state) : state_(std::move(state)) {}
Index::~Index() = default;

const IndexInfo& Index::info() const { return state_->info; }

absl::Status Index::CheckUnchanged() const { return state_->container.CheckUnchanged(); }

absl::Status Index::Verify(const Execution& execution) const {
  absl::Status status =
      state_->graph ? state_->graph->Verify() : VerifyTables(*state_->text, execution);
  RIF_RETURN_IF_ERROR(CheckUnchanged());
  return status;
}

std::string Index::DocumentName(uint64_t document) const {
  return state_->text ? state_->text->documents.Name(document) : "";
}

uint64_t Index::DocumentLength(uint64_t document) const {
  return state_->text ? state_->text->documents.Length(document) : 0;
}

std::optional<uint64_t> Index::FindDocument(std::string_view name) const {
  return state_->text ? state_->text->documents.Find(name) : std::nullopt;
}

std::string Index::NearestDocumentName(std::string_view name) const {
  return state_->text ? state_->text->documents.NearestName(name) : "";
}

std::string Index::SourceName(uint64_t source) const {
  return state_->text ? std::string(state_->text->documents.sources()[source]) : "";
}

uint64_t Index::SourceCount() const {
  return state_->text ? state_->text->documents.sources().size() : 0;
}

uint64_t Index::DocumentSource(uint64_t document) const {
  return state_->text ? state_->text->documents.SourceOf(document) : 0;
}

std::string Index::DocumentHeader(uint64_t document) const {
  return state_->text ? state_->text->originals.Header(document, DocumentName(document)) : "";
}

std::string Index::DocumentDescription(uint64_t document) const {
  return info().kind == IndexKind::kSequences ? std::string(DescriptionIn(DocumentHeader(document)))
                                              : "";
}

std::string Index::SampleName(uint64_t document) const {
  return std::string(SampleIn(DocumentName(document), info().kind == IndexKind::kFiles));
}

absl::StatusOr<std::vector<std::string>> Index::VertexNames(
    std::span<const uint64_t> vertices) const {
  if (!state_->graph) return absl::FailedPreconditionError("only a graph index has vertices");
  std::vector<std::string> names;
  names.reserve(vertices.size());
  for (const uint64_t vertex : vertices) names.push_back(state_->graph->VertexName(vertex));
  RIF_RETURN_IF_ERROR(CheckUnchanged());
  return names;
}

}  // namespace rif
