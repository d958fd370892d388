#include "server/local/describe.h"

namespace rif::server {
namespace {

static_assert(static_cast<int>(IndexKind::kSequences) == v1::INDEX_KIND_SEQUENCES &&
              static_cast<int>(IndexKind::kLines) == v1::INDEX_KIND_LINES &&
              static_cast<int>(IndexKind::kFiles) == v1::INDEX_KIND_FILES &&
              static_cast<int>(IndexKind::kGraph) == v1::INDEX_KIND_GRAPH);

v1::IndexKind ApiKind(IndexKind kind) { return static_cast<v1::IndexKind>(kind); }

}  // namespace

void Describe(const ServedIndex& served, v1::Origin& origin) {
  origin.set_index(served.name);
  origin.set_identity(served.index->info().identity);
  origin.set_kind(ApiKind(served.index->info().kind));
  if (served.index->info().kind != IndexKind::kSequences) return;
  origin.set_letters(served.index->info().letters);
  origin.set_nucleotides(served.index->info().nucleotides);
}

void Describe(const ServedIndex& served, v1::IndexInfo& description) {
  const IndexInfo& info = served.index->info();
  description.set_name(served.name);
  description.set_identity(info.identity);
  description.set_kind(ApiKind(info.kind));
  description.set_length(info.length);
  description.set_runs(info.runs);
  description.set_documents(info.documents);
  description.set_sources(served.index->SourceCount());
  description.set_qualified_names(info.qualified_names);
  description.set_vertices(info.vertices);
  description.set_file_bytes(info.file_bytes);
  description.set_has_locate(info.features.locate);
  description.set_has_extract(info.features.extract);
  description.set_has_matching(info.features.matching);
  description.set_nucleotides(info.nucleotides);
  description.mutable_shard()->set_number(info.shard.number);
  description.mutable_shard()->set_count(info.shard.count);
  description.mutable_shard()->set_collection(info.collection);
}

}  // namespace rif::server
