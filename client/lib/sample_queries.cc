// The methods of Client that tell which samples have a primer pair or a gene.
#include "client/lib/gather.h"

namespace rif::client {

absl::StatusOr<Results<Amplified>> Client::FindAmplicons(std::span<const PrimerPair> pairs,
                                                         const AmpliconOptions& options) const {
  auto request = NewRequest<v1::FindAmpliconsRequest>();
  request.set_mismatches(options.mismatches);
  request.set_exact_end(options.exact_end);
  request.set_max_length(options.max_length);
  request.set_limit(options.limit);
  SetGlobs(request, options.document_globs);
  request.set_texts(options.texts);
  std::vector<PrimerPair> bound;
  for (const auto& [forward, reverse] : pairs)
    bound.push_back(
        {AnnealingPart(forward, options.anneal), AnnealingPart(reverse, options.anneal)});
  return GatherRows<Amplified>(
      *this, request, std::span<const PrimerPair>(bound),
      [&](const v1::FindAmpliconsResponse& reply, NameReceiver& names, int row, Amplified& found) {
        Hit hit = HitAt(reply, names, row);
        found.products.push_back(
            {std::move(hit.document), hit.offset, hit.offset + reply.hits().lengths(row),
             hit.reverse, reply.hits().distances(row), options.texts ? reply.texts(row) : ""});
      });
}

absl::StatusOr<Results<std::vector<DocumentCover>>> Client::Cover(
    Patterns queries, const CoverOptions& options) const {
  auto request = StrandedRequest<v1::CoverRequest>(*this, options.both_strands);
  request.set_min_length(options.min_length);
  request.set_by_source(options.by_source);
  request.set_by_sample(options.by_sample);
  request.set_min_fraction(options.min_fraction);
  request.set_best(options.best);
  SetGlobs(request, options.document_globs);
  request.set_stretches(options.stretches);
  return Gather<std::vector<DocumentCover>>(
      *this, request, queries,
      [&](const v1::CoverResponse& reply, NameReceiver& names, std::vector<DocumentCover>* items) {
        int next = 0;
        ForEachGroup(reply.groups(), [&](const RowGroup& group) {
          for (int row = group.begin; row < group.end; ++row) {
            DocumentCover cover = {std::string(names[reply.documents(row)]), reply.covered(row)};
            for (; options.stretches && cover.stretches.size() < reply.stretch_counts(row); ++next)
              cover.stretches.emplace_back(reply.starts(next), reply.ends(next));
            items[group.item].push_back(std::move(cover));
          }
        });
      });
}

}  // namespace rif::client
