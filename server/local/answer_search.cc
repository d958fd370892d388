// Locate, SearchPrefix, CountByDocument and FindAlleles.
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/query/approximate/hits/cigar.h"
#include "server/local/answers.h"

namespace rif::server {
namespace {

using LocateWriter = ReplyWriter<v1::LocateResponse>;

absl::Status AddHits(const HitChunk& chunk, uint64_t limit, LocateWriter& writer) {
  return writer.AddRows(
      chunk.groups, limit,
      [&](const Group&, size_t row) { return kHitBytes + writer.Name(chunk.hits.documents[row]); },
      [&](Rows rows) {
        rows.Copy(chunk.hits, writer.message().mutable_hits());
        return absl::OkStatus();
      });
}

// Adds those of a hit's length, distance and CIGAR that are asked for, and returns their size.
size_t AddAlignment(const Alignment& alignment, const v1::LocateRequest& request,
                    v1::LocateResponse& message) {
  if (request.has_tolerance()) {
    message.mutable_hits()->add_lengths(alignment.length);
    message.mutable_hits()->add_distances(alignment.distance);
  }
  if (request.cigars()) {
    message.add_cigars(alignment.cigar);
    message.add_sam_distances(alignment.sam_distance);
  }
  return 4 * kNumberBytes + alignment.cigar.size();
}

Alignment ExactAlignment(const std::string& pattern, bool with_cigar) {
  Alignment alignment = {pattern.size()};
  if (!with_cigar) return alignment;
  alignment.cigar = absl::StrCat(pattern.size(), "M");
  alignment.sam_distance = SamDistance(pattern, false, pattern, alignment.cigar);
  return alignment;
}

absl::Status AddDetailedHits(const AlignedChunk& chunk, const v1::LocateRequest& request,
                             const Execution& execution, LocateWriter& writer) {
  std::vector<Region> regions;
  Alignment exact;
  uint64_t exact_pattern = kNoLimit;
  return writer.AddRows(
      chunk.groups, LimitOf(request.limit()),
      [&](const Group& group, size_t row) {
        const uint64_t document = chunk.hits.documents[row];
        if (chunk.alignments.empty() &&
            std::exchange(exact_pattern, group.pattern) != group.pattern)
          exact = ExactAlignment(request.patterns(group.pattern), request.cigars());
        const Alignment& alignment =
            chunk.alignments.empty() ? exact : chunk.alignments[chunk.alignment_of_hit[row]];
        const size_t bytes =
            kHitBytes + writer.Name(document) + AddAlignment(alignment, request, writer.message());
        if (request.context() == 0) return bytes;
        const uint64_t offset = chunk.hits.offsets[row];
        const uint64_t length = writer.index().DocumentLength(document);
        const uint64_t context = std::min(request.context(), length);
        const uint64_t start = offset - std::min(context, offset);
        const uint64_t end = std::min(length, offset + alignment.length + context);
        regions.push_back({document, start, end});
        return bytes + kNumberBytes + (end - start);
      },
      [&](Rows rows) {
        rows.Copy(chunk.hits, writer.message().mutable_hits());
        return regions.empty() ? absl::OkStatus()
                               : AppendTexts(writer.index(), std::exchange(regions, {}),
                                             *writer.message().mutable_contexts(), execution);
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
  if (request.context() > 0)
    RIF_RETURN_IF_ERROR(
        AppendTexts(writer.index(), {}, *writer.message().mutable_contexts(), execution));
  const std::vector<std::string> globs = GlobsOf(request);
  const LocateOptions options{request.both_strands(), LimitOf(request.limit()),
                              request.sort(),         globs,
                              ToleranceOf(request),   request.cigars()};
  const bool graph = writer.index().info().kind == IndexKind::kGraph;
  if (graph && (request.has_tolerance() || request.cigars()))
    return absl::FailedPreconditionError("a graph index answers only exact searches");
  return writer.index().LocateAligned(
      PatternsOf(request), options,
      [&](const AlignedChunk& chunk) {
        if (graph) return AddVertices(chunk, options.limit, writer);
        if (request.context() > 0 || request.has_tolerance() || request.cigars())
          return AddDetailedHits(chunk, request, execution, writer);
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
  const auto name_of = RowNameOf(request);
  const std::vector<std::string> globs = GlobsOf(request);
  v1::CountByDocumentResponse& message = writer.message();
  return writer.index().CountByDocument(
      PatternsOf(request),
      {request.both_strands(), request.by_source(), request.by_sample(), request.include_zeros(),
       globs, ToleranceOf(request)},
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

absl::Status Answer(const v1::FindAllelesRequest& request, const Execution& execution,
                    ReplyWriter<v1::FindAllelesResponse>& writer) {
  const std::vector<std::string> globs = GlobsOf(request);
  const AlleleOptions options = {{request.both_strands(), globs, ToleranceOf(request)},
                                 LimitOf(request.limit())};
  return writer.index().FindAlleles(
      PatternsOf(request), options,
      [&](const AlleleChunk& chunk) {
        return writer.AddRows(
            chunk.groups, options.limit,
            [&](const Group&, size_t row) {
              return 3 * kNumberBytes + chunk.alleles[row].text.size();
            },
            [&](Rows rows) {
              for (const Allele& allele : rows.Of(chunk.alleles)) {
                writer.message().add_texts(allele.text);
                writer.message().add_distances(allele.distance);
                writer.message().add_occurrences(allele.occurrences);
              }
              return absl::OkStatus();
            });
      },
      execution);
}

}  // namespace rif::server
