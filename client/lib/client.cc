#include "client/lib/client.h"

#include <algorithm>
#include <optional>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/lib/gather.h"
#include "proto/cpp/reply_names.h"

namespace rif::client {
namespace {

template <typename Request>
void SetGlobs(Request& request, const std::vector<std::string>& globs) {
  request.mutable_document_globs()->Assign(globs.begin(), globs.end());
}

template <typename Request>
Request StrandedRequest(const Client& client, bool both_strands) {
  auto request = client.NewRequest<Request>();
  request.set_both_strands(both_strands);
  return request;
}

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

template <typename Response>
Hit HitAt(const Response& reply, NameReceiver& names, int row) {
  const v1::Hits& hits = reply.hits();
  return {std::string(names[hits.documents(row)]), hits.offsets(row), IsReverse(hits, row)};
}

absl::StatusOr<Provenance> StreamPieces(
    const Client& client, bool original,
    absl::FunctionRef<absl::Status(const Client::Piece&)> receive) {
  auto request = client.NewRequest<v1::DecompressRequest>();
  request.set_original(original);
  Provenance provenance;
  std::optional<uint64_t> current;
  std::string name;
  absl::Status status = client.Send(request, [&](const v1::DecompressResponse& reply) {
    provenance.Add(reply.origin());
    absl::Status received;
    for (int row = 0; row < reply.documents_size() && received.ok(); ++row) {
      const uint64_t document = reply.documents(row);
      const bool is_first = std::exchange(current, document) != document;
      if (is_first) name = NameOf(reply.document_names(), document);
      received = receive({document, is_first, name, reply.texts(row), reply.origin().kind()});
    }
    return received;
  });
  if (!status.ok()) return status;
  return provenance;
}

}  // namespace

absl::Status InBatchFrom(size_t first_item, const absl::Status& status) {
  if (status.ok() || first_item == 0) return status;
  return {status.code(),
          absl::StrCat(status.message(), " (in the batch after the first ", first_item, " items)")};
}

absl::StatusOr<Client> Client::Connect(const std::string& addresses, ClientOptions options,
                                       const ConnectOptions& connection) {
  const std::vector<std::string> replicas = absl::StrSplit(addresses, ',', absl::SkipEmpty());
  auto service = ConnectToService(replicas, connection);
  if (!service.ok()) return service.status();
  return Client(*std::move(service), std::move(options));
}

absl::StatusOr<std::vector<v1::IndexInfo>> Client::ListIndexes() const {
  std::vector<v1::IndexInfo> indexes;
  v1::ListIndexesRequest request;
  request.set_allow_partial(options_.allow_partial);
  absl::Status status = Send(request, [&](const v1::ListIndexesResponse& reply) {
    indexes.assign(reply.indexes().begin(), reply.indexes().end());
    return absl::OkStatus();
  });
  if (!status.ok()) return status;
  return indexes;
}

absl::StatusOr<Results<Document>> Client::ListDocuments() const {
  Results<Document> results;
  absl::Status status =
      Send(NewRequest<v1::ListDocumentsRequest>(), [&](const v1::ListDocumentsResponse& reply) {
        results.provenance.Add(reply.origin());
        for (int row = 0; row < reply.documents_size(); ++row) {
          results.items.push_back({reply.documents(row), reply.names(row), reply.lengths(row)});
        }
        return absl::OkStatus();
      });
  if (!status.ok()) return status;
  return results;
}

absl::StatusOr<Results<DetailedDocument>> Client::DescribeDocuments() const {
  auto request = NewRequest<v1::ListDocumentsRequest>();
  request.set_details(true);
  Results<DetailedDocument> results;
  SourceNames sources;
  absl::Status status = Send(request, [&](const v1::ListDocumentsResponse& reply) {
    results.provenance.Add(reply.origin());
    sources.Read(reply);
    for (int row = 0; row < reply.documents_size(); ++row) {
      results.items.push_back({{reply.documents(row), reply.names(row), reply.lengths(row)},
                               std::string(sources[reply.sources(row)]),
                               reply.descriptions(row)});
    }
    return absl::OkStatus();
  });
  if (!status.ok()) return status;
  return results;
}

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

absl::StatusOr<Results<Extracted>> Client::Extract(std::span<const v1::Region> regions) const {
  return Gather<Extracted>(*this, NewRequest<v1::ExtractRequest>(), regions,
                           [](const v1::ExtractResponse& reply, NameReceiver&, Extracted* items) {
                             for (int row = 0; row < reply.regions_size(); ++row) {
                               items[reply.regions(row)].text += reply.texts(row);
                               items[reply.regions(row)].clipped |= reply.clipped(row);
                             }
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

absl::StatusOr<Results<MatchLengths>> Client::MatchingStatistics(
    Patterns queries, const MatchOptions& options) const {
  auto request = StrandedRequest<v1::MatchingStatisticsRequest>(*this, options.both_strands);
  request.set_positions(options.positions);
  return GatherRows<MatchLengths>(
      *this, request, queries,
      [&](const v1::MatchingStatisticsResponse& reply, NameReceiver& names, int row,
          MatchLengths& matches) {
        matches.lengths.push_back(reply.lengths(row));
        if (!options.positions) return;
        matches.positions.push_back(reply.lengths(row) == 0 ? Hit() : HitAt(reply, names, row));
      });
}

absl::StatusOr<Results<std::vector<Substring>>> Client::FindMems(Patterns queries,
                                                                 const MemOptions& options) const {
  auto request = StrandedRequest<v1::FindMemsRequest>(*this, options.both_strands);
  request.set_min_length(options.min_length);
  request.set_max_positions(options.max_positions);
  return Gather<std::vector<Substring>>(
      *this, request, queries,
      [&](const v1::FindMemsResponse& reply, NameReceiver& names, std::vector<Substring>* items) {
        int next_hit = 0;
        ForEachGroup(reply.groups(), [&](const RowGroup& group) {
          for (int row = group.begin; row < group.end; ++row) {
            Substring mem{reply.starts(row), reply.ends(row), reply.counts(row)};
            while (options.max_positions > 0 && mem.positions.size() < reply.hit_counts(row)) {
              mem.positions.push_back(HitAt(reply, names, next_hit++));
            }
            items[group.item].push_back(std::move(mem));
          }
        });
      });
}

absl::StatusOr<Results<std::vector<Substring>>> Client::FindNovel(Patterns queries,
                                                                  bool both_strands) const {
  return GatherRows<std::vector<Substring>>(
      *this, StrandedRequest<v1::FindNovelRequest>(*this, both_strands), queries,
      [](const v1::FindNovelResponse& reply, NameReceiver&, int row,
         std::vector<Substring>& novel) {
        novel.push_back({reply.starts(row), reply.ends(row)});
      });
}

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

v1::GrepRequest Client::GrepRequestFor(Patterns patterns, const GrepOptions& options) const {
  auto request = NewRequest<v1::GrepRequest>();
  request.mutable_patterns()->Assign(patterns.begin(), patterns.end());
  request.set_ignore_case(options.ignore_case);
  request.set_words(options.words);
  request.set_documents_only(options.documents_only);
  request.set_before(options.before);
  request.set_after(options.after);
  request.set_limit(options.limit);
  SetGlobs(request, options.document_globs);
  request.set_collapse(options.collapse);
  request.set_max_line_bytes(options.max_line_bytes);
  return request;
}

absl::StatusOr<Lines> Client::Grep(Patterns patterns, const GrepOptions& options) const {
  Lines lines;
  NameReceiver names;
  const auto collect = [&](const v1::GrepResponse& reply) {
    lines.provenance.Add(reply.origin());
    lines.truncated = reply.truncated();
    names.Read(reply);
    auto sample = reply.samples().begin();
    for (int row = 0; row < reply.documents_size(); ++row) {
      const auto first =
          std::exchange(sample, sample + (options.collapse ? reply.sample_counts(row) : 0));
      lines.items.push_back({std::string(names[reply.documents(row)]),
                             reply.numbers(row),
                             reply.matches(row),
                             reply.texts(row),
                             reply.cut_before(row),
                             reply.cut_after(row),
                             {first, sample}});
    }
    return absl::OkStatus();
  };
  absl::Status status =
      Send(GrepRequestFor(patterns, options), collect, {.checkpoint = nullptr, .names_once = true});
  if (!status.ok()) return status;
  return lines;
}

absl::StatusOr<Provenance> Client::Decompress(
    absl::FunctionRef<absl::Status(const Piece&)> receive) const {
  return StreamPieces(*this, false, receive);
}

absl::StatusOr<Provenance> Client::DecompressOriginal(
    absl::FunctionRef<absl::Status(const Piece&)> receive) const {
  return StreamPieces(*this, true, receive);
}

}  // namespace rif::client
