// The methods of Client that look for whole patterns.
#include "client/lib/gather.h"

namespace rif::client {
namespace {

// For the searches that can be kept to some documents, and can be inexact.
template <typename Request, typename Options>
Request SearchRequest(const Client& client, const Options& options) {
  auto request = StrandedRequest<Request>(client, options.both_strands);
  SetGlobs(request, options.document_globs);
  if (!options.tolerance) return request;
  v1::Tolerance& tolerance = *request.mutable_tolerance();
  tolerance.set_mismatches(options.tolerance->mismatches);
  tolerance.set_edits(options.tolerance->edits);
  tolerance.set_iupac(options.tolerance->iupac);
  tolerance.set_ignore_case(options.tolerance->ignore_case);
  tolerance.set_exact_start(options.tolerance->exact_start);
  tolerance.set_exact_end(options.tolerance->exact_end);
  return request;
}

v1::LocateRequest LocateRequestFor(const Client& client, const LocateOptions& options) {
  auto request = SearchRequest<v1::LocateRequest>(client, options);
  request.set_limit(options.limit);
  request.set_sort(options.sort);
  request.set_context(options.context);
  request.set_cigars(options.cigars);
  return request;
}

}  // namespace

absl::StatusOr<Results<uint64_t>> Client::Count(Patterns patterns, bool both_strands) const {
  return CountMatches(patterns, {.both_strands = both_strands});
}

absl::StatusOr<Results<uint64_t>> Client::CountMatches(Patterns patterns,
                                                       const CountOptions& options) const {
  return Gather<uint64_t>(*this, SearchRequest<v1::CountRequest>(*this, options), patterns,
                          [](const v1::CountResponse& reply, NameReceiver&, uint64_t* counts) {
                            std::ranges::copy(reply.counts(), counts);
                          });
}

absl::StatusOr<Results<Located>> Client::Locate(Patterns patterns,
                                                const LocateOptions& options) const {
  return GatherRows<Located>(
      *this, LocateRequestFor(*this, options), patterns,
      [&](const v1::LocateResponse& reply, NameReceiver& names, int row, Located& located) {
        if (reply.origin().kind() == v1::INDEX_KIND_GRAPH) {
          located.vertices.push_back(reply.vertices(row));
        } else {
          located.hits.push_back(HitAt(reply, names, row));
          if (options.context > 0) located.hits.back().context = reply.contexts(row);
        }
      });
}

absl::StatusOr<Results<Aligned>> Client::LocateAligned(Patterns patterns,
                                                       const LocateOptions& options) const {
  v1::LocateRequest request = LocateRequestFor(*this, options);
  request.mutable_tolerance();
  return GatherRows<Aligned>(
      *this, request, patterns,
      [&](const v1::LocateResponse& reply, NameReceiver& names, int row, Aligned& aligned) {
        if (reply.origin().kind() == v1::INDEX_KIND_GRAPH) return;
        aligned.hits.push_back(
            {HitAt(reply, names, row), reply.hits().lengths(row), reply.hits().distances(row)});
        if (options.context > 0) aligned.hits.back().context = reply.contexts(row);
        if (options.cigars) aligned.hits.back().cigar = reply.cigars(row);
      });
}

absl::StatusOr<Results<Alleles>> Client::FindAlleles(Patterns patterns,
                                                     const AlleleOptions& options) const {
  auto request = SearchRequest<v1::FindAllelesRequest>(*this, options);
  request.set_limit(options.limit);
  return GatherRows<Alleles>(
      *this, request, patterns,
      [](const v1::FindAllelesResponse& reply, NameReceiver&, int row, Alleles& found) {
        found.alleles.push_back({reply.texts(row), reply.distances(row), reply.occurrences(row)});
      });
}

absl::StatusOr<Results<std::vector<DocumentCount>>> Client::CountByDocument(
    Patterns patterns, const CountByDocumentOptions& options) const {
  auto request = SearchRequest<v1::CountByDocumentRequest>(*this, options);
  request.set_by_source(options.by_source);
  request.set_by_sample(options.by_sample);
  request.set_include_zeros(options.include_zeros);
  return GatherRows<std::vector<DocumentCount>>(
      *this, request, patterns,
      [](const v1::CountByDocumentResponse& reply, NameReceiver& names, int row,
         std::vector<DocumentCount>& counts) {
        counts.push_back({std::string(names[reply.documents(row)]), reply.occurrences(row)});
      });
}

absl::StatusOr<Results<Prefixed>> Client::SearchPrefix(Patterns patterns,
                                                       const PrefixOptions& options) const {
  auto request = StrandedRequest<v1::SearchPrefixRequest>(*this, options.both_strands);
  request.set_count_only(options.count_only);
  request.set_limit(options.limit);
  return GatherRows<Prefixed>(
      *this, request, patterns,
      [](const v1::SearchPrefixResponse& reply, NameReceiver& names, int row, Prefixed& prefixed) {
        prefixed.documents.push_back(std::string(names[reply.documents(row)]));
      });
}

}  // namespace rif::client
