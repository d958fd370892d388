// FindAmplicons and Cover.
#include <string>
#include <utility>
#include <vector>

#include "server/local/answers.h"
#include "server/stretches.h"

namespace rif::server {

absl::Status Answer(const v1::FindAmpliconsRequest& request, const Execution& execution,
                    ReplyWriter<v1::FindAmpliconsResponse>& writer) {
  v1::FindAmpliconsResponse& message = writer.message();
  // An index that cannot give texts says so even if there is no product.
  if (request.texts())
    RIF_RETURN_IF_ERROR(AppendTexts(writer.index(), {}, *message.mutable_texts(), execution));
  std::vector<PrimerPair> pairs;
  for (const v1::PrimerPair& pair : request.pairs())
    pairs.push_back({pair.forward(), pair.reverse()});
  const std::vector<std::string> globs = GlobsOf(request);
  AmpliconOptions options = {.mismatches = request.mismatches(),
                             .exact_end = request.exact_end(),
                             .limit = LimitOf(request.limit()),
                             .in = globs};
  if (request.max_length() > 0) options.max_length = request.max_length();
  const auto add_rows = [&](const AmpliconChunk& chunk) {
    return writer.AddRows(
        chunk.groups, options.limit,
        [&](const Group&, size_t row) {
          const Region& region = chunk.products[row].region;
          return kHitBytes + 3 * kNumberBytes + writer.Name(region.document) +
                 (request.texts() ? region.end - region.start : 0);
        },
        [&](Rows rows) {
          v1::Hits& hits = *message.mutable_hits();
          std::vector<Region> regions;
          for (const auto& [region, mismatches] : rows.Of(chunk.products)) {
            hits.add_documents(region.document);
            hits.add_offsets(region.start);
            hits.add_reverse(region.reverse_complement);
            hits.add_lengths(region.end - region.start);
            hits.add_distances(mismatches);
            if (request.texts()) regions.push_back(region);
          }
          if (regions.empty()) return absl::OkStatus();
          return AppendTexts(writer.index(), regions, *message.mutable_texts(), execution);
        });
  };
  return writer.index().FindAmplicons(pairs, options, add_rows, execution);
}

absl::Status Answer(const v1::CoverRequest& request, const Execution& execution,
                    ReplyWriter<v1::CoverResponse>& writer) {
  v1::CoverResponse& message = writer.message();
  const std::vector<std::string> globs = GlobsOf(request);
  CoverOptions options = {.both_strands = request.both_strands(),
                          .by_source = request.by_source(),
                          .by_sample = request.by_sample(),
                          .min_fraction = request.min_fraction(),
                          .best = request.best(),
                          .stretches = request.stretches(),
                          .in = globs};
  if (request.min_length() > 0) options.min_length = request.min_length();
  const auto add_rows = [&](const CoverChunk& chunk) {
    return writer.AddRows(
        chunk.groups, kNoLimit,
        [&](const Group&, size_t row) {
          const size_t numbers = options.stretches ? 3 + 2 * chunk.stretches[row].size() : 2;
          return numbers * kNumberBytes + writer.Name(chunk.documents[row], RowNameOf(request));
        },
        [&](Rows rows) {
          rows.Copy(chunk.documents, message.mutable_documents());
          rows.Copy(chunk.covered, message.mutable_covered());
          for (const std::span<const QueryStretch> stretches : rows.Of(chunk.stretches))
            AddStretches(stretches, message);
          return absl::OkStatus();
        });
  };
  return writer.index().Cover(PatternsOf(request), options, add_rows, execution);
}

}  // namespace rif::server
