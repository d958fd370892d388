#include "client/rows/index_description.h"

#include <string_view>
#include <vector>

#include "absl/strings/str_cat.h"

namespace rif {
namespace {

const char* IndexKindWord(IndexKind kind) {
  switch (kind) {
    case IndexKind::kSequences:
      return "sequences";
    case IndexKind::kLines:
      return "lines";
    case IndexKind::kFiles:
      return "files";
    case IndexKind::kGraph:
      return "graph";
  }
  return "unknown";
}

}  // namespace

void DescribeIndex(const IndexInfo& info, RowWriter& rows) {
  std::vector<std::string_view> features = {"count"};
  if (info.features.locate) features.emplace_back("locate");
  if (info.features.extract) features.emplace_back("extract");
  if (info.features.matching) features.emplace_back("matching");
  rows.Text("kind", IndexKindWord(info.kind))
      .Number("n", info.length)
      .Number("r", info.runs)
      .Number("documents", info.documents)
      .Number("vertices", info.vertices)
      .Words("features", features)
      .Encoded("nucleotides", info.nucleotides ? "true" : "false")
      .Text("shard", absl::StrCat(info.shard.number, "/", info.shard.count))
      .Number("bytes", info.file_bytes)
      .Text("identity", info.identity);
}

}  // namespace rif
