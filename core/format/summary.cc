#include "core/format/summary.h"

#include <limits>

#include "absl/strings/escaping.h"
#include "core/base/status_macros.h"

namespace rif {
namespace {

enum SummaryFlag : uint64_t {
  kHasLocate = 1,
  kHasExtract = 2,
  kHasMatching = 4,
  kHoldsNucleotides = 8,
  kFirstUnknownFlag = 16,
};

void DescribeFile(const FileHeader& header, std::span<const SectionEntry> table, IndexInfo& info) {
  info.identity = absl::BytesToHexString(
      {reinterpret_cast<const char*>(header.identity.data()), header.identity.size()});
  info.format_version = header.version;
  info.file_bytes = header.file_bytes;
  info.sections.clear();
  for (const SectionEntry& entry : table) {
    info.sections.push_back({entry.Name(), entry.StoredBytes()});
  }
}

}  // namespace

absl::StatusOr<IndexInfo> CommitWithSummary(ContainerWriter& writer, IndexInfo info,
                                            const Observer& observer) {
  const uint64_t flags = info.features.locate * kHasLocate | info.features.extract * kHasExtract |
                         info.features.matching * kHasMatching |
                         info.nucleotides * kHoldsNucleotides;
  writer.AddFields("summary", {static_cast<uint64_t>(info.kind), flags, info.length, info.runs,
                               info.documents, info.vertices, info.shard.number, info.shard.count});
  writer.AddBytes("summary.collection", absl::HexStringToBytes(info.collection));
  RIF_RETURN_IF_ERROR(writer.Commit());
  if (!writer.warning().empty() && observer.note) observer.note(writer.warning());
  DescribeFile(writer.header(), writer.table(), info);
  return info;
}

absl::StatusOr<IndexInfo> ReadSummary(const Container& container) {
  RIF_ASSIGN_OR_RETURN(const auto fields, container.Fields("summary", 8));
  RIF_ASSIGN_OR_RETURN(const PackedArray collection, container.Array("summary.collection"));
  const uint64_t kind = fields[0];
  const uint64_t flags = fields[1];
  if (kind == 0 || kind > static_cast<uint64_t>(IndexKind::kGraph) || flags >= kFirstUnknownFlag) {
    return absl::UnimplementedError("section 'summary' has an unknown kind or flag; upgrade rif");
  }
  if (fields[6] >= fields[7] || fields[7] > std::numeric_limits<uint32_t>::max()) {
    return DamagedSection("summary", "its shard is impossible");
  }
  IndexInfo info;
  info.kind = static_cast<IndexKind>(kind);
  info.features = {(flags & kHasLocate) != 0, (flags & kHasExtract) != 0,
                   (flags & kHasMatching) != 0};
  info.nucleotides = (flags & kHoldsNucleotides) != 0;
  info.length = fields[2];
  info.runs = fields[3];
  info.documents = fields[4];
  info.vertices = fields[5];
  info.shard = {static_cast<uint32_t>(fields[6]), static_cast<uint32_t>(fields[7])};
  info.collection = absl::BytesToHexString(ToAbsl(collection.Bytes(0, 16)));
  DescribeFile(container.header(), container.table(), info);
  return info;
}

}  // namespace rif
