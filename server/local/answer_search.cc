// Locate, SearchPrefix and CountByDocument.
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "server/local/answers.h"

namespace rif::server {
namespace {

using LocateWriter = ReplyWriter<v1::LocateResponse>;

uint64_t LimitOf(uint64_t requested) { return requested == 0 ? kNoLimit : requested; }

absl::Status AddHits(const HitChunk& chunk, uint64_t limit, LocateWriter& writer) {
  return writer.AddRows(
      chunk.groups, limit,
      [&](const Group&, size_t row) { return kHitBytes + writer.Name(chunk.hits.documents[row]); },
      [&](Rows rows) {
        rows.Copy(chunk.hits, writer.message().mutable_hits());
        return absl::OkStatus();
      });
}

absl::Status AppendContexts(std::span<const Region> regions, const Execution& execution,
                            LocateWriter& writer) {
  auto& contexts = *writer.message().mutable_contexts();
  const int first = contexts.size();
  for (size_t i = 0; i < regions.size(); ++i) contexts.Add();
  return writer.index().Extract(
      regions,
      [&](const TextChunk& pieces) {
        for (const TextPiece& piece : pieces) contexts[first + piece.region] += piece.text;
        return absl::OkStatus();
      },
      execution);
}

absl::Status AddHitsInContext(const HitChunk& chunk, const v1::LocateRequest& request,
                              const Execution& execution, LocateWriter& writer) {
  std::vector<Region> regions;
  return writer.AddRows(
      chunk.groups, LimitOf(request.limit()),
      [&](const Group& group, size_t row) {
        const uint64_t document = chunk.hits.documents[row];
        const uint64_t offset = chunk.hits.offsets[row];
        const uint64_t length = writer.index().DocumentLength(document);
        const uint64_t context = std::min(request.context(), length);
        const uint64_t start = offset - std::min(context, offset);
        const uint64_t end =
            std::min(length, offset + request.patterns(group.pattern).size() + context);
        regions.push_back({document, start, end});
        return kHitBytes + writer.Name(document) + kNumberBytes + (end - start);
      },
      [&](Rows rows) {
        rows.Copy(chunk.hits, writer.message().mutable_hits());
        return AppendContexts(std::exchange(regions, {}), execution, writer);
      });
}

absl::Status AddVertices(const HitChunk& chunk, uint64_t limit, LocateWriter& writer) {
  RIF_ASSIGN_OR_RETURN(std::vector<std::string> names,
                       writer.index().VertexNames(chunk.hits.offsets));
  return writer.AddRows(
      chunk.groups, limit,
      [&](const Group&, size_t row) { return kNumberBytes + names[row].size(); },
      [&](Rows rows) {
        for (size_t row = rows.begin; row < rows.end; ++row) {
          writer.message().add_vertices(std::move(names[row]));
        }
        return absl::OkStatus();
      });
}

}  // namespace

absl::Status Answer(const v1::LocateRequest& request, const Execution& execution,
                    LocateWriter& writer) {
  // An index that cannot give contexts says so even if there is no hit.
  if (request.context() > 0) RIF_RETURN_IF_ERROR(AppendContexts({}, execution, writer));
  const std::vector<std::string> globs = GlobsOf(request);
  const LocateOptions options{request.both_strands(), LimitOf(request.limit()), request.sort(),
                              globs};
  const bool graph = writer.index().info().kind == IndexKind::kGraph;
  return writer.index().Locate(
      PatternsOf(request), options,
      [&](const HitChunk& chunk) {
        if (graph) return AddVertices(chunk, options.limit, writer);
        if (request.context() > 0) return AddHitsInContext(chunk, request, execution, writer);
        return AddHits(chunk, options.limit, writer);
      },
      execution);
}

absl::Status Answer(const v1::SearchPrefixRequest& request, const Execution& execution,
                    ReplyWriter<v1::SearchPrefixResponse>& writer) {
  const uint64_t limit = request.count_only() ? kNoLimit : LimitOf(request.limit());
  return writer.index().SearchPrefix(
      PatternsOf(request), {request.both_strands(), request.count_only() ? 0 : limit},
      [&](const HitChunk& chunk) {
        return writer.AddRows(
            chunk.groups, limit,
            [&](const Group&, size_t row) {
              return kNumberBytes + writer.Name(chunk.hits.documents[row]);
            },
            [&](Rows rows) {
              rows.Copy(chunk.hits.documents, writer.message().mutable_documents());
              return absl::OkStatus();
            });
      },
      execution);
}

absl::Status Answer(const v1::CountByDocumentRequest& request, const Execution& execution,
                    ReplyWriter<v1::CountByDocumentResponse>& writer) {
  const auto name_of = request.by_source()   ? &Index::SourceName
                       : request.by_sample() ? &Index::SampleName
                                             : &Index::DocumentName;
  const std::vector<std::string> globs = GlobsOf(request);
  v1::CountByDocumentResponse& message = writer.message();
  return writer.index().CountByDocument(
      PatternsOf(request),
      {request.both_strands(), request.by_source(), request.by_sample(), request.include_zeros(),
       globs},
      [&](const TallyChunk& chunk) {
        return writer.AddRows(
            chunk.groups, kNoLimit,
            [&](const Group&, size_t row) {
              return 2 * kNumberBytes + writer.Name(chunk.documents[row], name_of);
            },
            [&](Rows rows) {
              rows.Copy(chunk.documents, message.mutable_documents());
              rows.Copy(chunk.occurrences, message.mutable_occurrences());
              return absl::OkStatus();
            },
            [&](size_t group) { message.add_total_occurrences(chunk.total_occurrences[group]); });
      },
      execution);
}

}  // namespace rif::server
