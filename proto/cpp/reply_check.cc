#include "proto/cpp/reply_check.h"

#include <algorithm>
#include <initializer_list>
#include <limits>

namespace rif {
namespace {

using NumberColumn = google::protobuf::RepeatedField<uint64_t>;

absl::Status WellFormedIf(bool condition) {
  return condition ? absl::OkStatus() : absl::InternalError("the server sent a malformed reply");
}

bool AllSized(int size, std::initializer_list<int> sizes) {
  return std::ranges::all_of(sizes, [&](int other) { return other == size; });
}

bool AllBelow(const NumberColumn& values, uint64_t bound) {
  return std::ranges::all_of(values, [&](uint64_t value) { return value < bound; });
}

bool AddUpTo(const NumberColumn& sizes, int rows) {
  uint64_t sum = 0;
  for (const uint64_t size : sizes) sum += size;
  return AllBelow(sizes, std::numeric_limits<int>::max()) && sum == static_cast<uint64_t>(rows);
}

bool HasRows(const v1::Hits& hits, int rows) {
  return AllSized(rows, {hits.documents_size(), hits.offsets_size()}) &&
         (hits.reverse().empty() || hits.reverse_size() == rows);
}

bool GroupsCover(const v1::Groups& groups, uint64_t items, int rows) {
  return AllSized(groups.patterns_size(),
                  {groups.sizes_size(), groups.totals_size(), groups.truncated_size()}) &&
         AllBelow(groups.patterns(), items) && AddUpTo(groups.sizes(), rows);
}

template <typename Request, typename Response>
bool GroupsCover(const Request& request, const Response& reply, int rows) {
  return GroupsCover(reply.groups(), ItemsIn(request), rows);
}

}  // namespace

absl::Status CheckColumns(const google::protobuf::Message& reply, const v1::Groups& groups,
                          uint64_t items) {
  const google::protobuf::Descriptor& type = *reply.GetDescriptor();
  bool covered = true;
  for (int i = 0; i < type.field_count(); ++i) {
    const google::protobuf::FieldDescriptor* field = type.field(i);
    if (field->is_repeated() && !field->is_map())
      covered &= GroupsCover(groups, items, reply.GetReflection()->FieldSize(reply, field));
  }
  return WellFormedIf(covered);
}

absl::Status CheckReply(const v1::ListIndexesRequest&, const v1::ListIndexesResponse&) {
  return absl::OkStatus();
}

absl::Status CheckReply(const v1::ListDocumentsRequest& request,
                        const v1::ListDocumentsResponse& reply) {
  const int rows = reply.documents_size();
  return WellFormedIf(
      AllSized(rows, {reply.names_size(), reply.lengths_size()}) &&
      (!request.details() || AllSized(rows, {reply.descriptions_size(), reply.sources_size()})));
}

absl::Status CheckReply(const v1::CountRequest& request, const v1::CountResponse& reply) {
  return WellFormedIf(reply.counts_size() == request.patterns_size());
}

absl::Status CheckReply(const v1::LocateRequest& request, const v1::LocateResponse& reply) {
  if (reply.origin().kind() == v1::INDEX_KIND_GRAPH) {
    return WellFormedIf(GroupsCover(request, reply, reply.vertices_size()));
  }
  const int rows = reply.hits().offsets_size();
  return WellFormedIf(
      GroupsCover(request, reply, rows) && HasRows(reply.hits(), rows) &&
      (request.context() == 0 || reply.contexts_size() == rows) &&
      (!request.has_tolerance() ||
       AllSized(rows, {reply.hits().lengths_size(), reply.hits().distances_size()})) &&
      (!request.cigars() || reply.cigars_size() == rows) &&
      (reply.sam_distances().empty() || reply.sam_distances_size() == rows));
}

absl::Status CheckReply(const v1::ExtractRequest& request, const v1::ExtractResponse& reply) {
  return WellFormedIf(AllSized(reply.regions_size(), {reply.texts_size(), reply.clipped_size()}) &&
                      AllBelow(reply.regions(), request.regions_size()));
}

absl::Status CheckReply(const v1::CountByDocumentRequest& request,
                        const v1::CountByDocumentResponse& reply) {
  return WellFormedIf(GroupsCover(request, reply, reply.documents_size()) &&
                      reply.occurrences_size() == reply.documents_size() &&
                      reply.total_occurrences_size() == reply.groups().patterns_size());
}

absl::Status CheckReply(const v1::DecompressRequest&, const v1::DecompressResponse& reply) {
  return WellFormedIf(reply.texts_size() == reply.documents_size());
}

absl::Status CheckReply(const v1::MatchingStatisticsRequest& request,
                        const v1::MatchingStatisticsResponse& reply) {
  return WellFormedIf(GroupsCover(request, reply, reply.lengths_size()) &&
                      (!request.positions() || HasRows(reply.hits(), reply.lengths_size())));
}

absl::Status CheckReply(const v1::FindMemsRequest& request, const v1::FindMemsResponse& reply) {
  const int rows = reply.starts_size();
  const int hits = reply.hits().offsets_size();
  return WellFormedIf(GroupsCover(request, reply, rows) &&
                      AllSized(rows, {reply.ends_size(), reply.counts_size()}) &&
                      ((request.max_positions() == 0 && reply.hit_counts().empty()) ||
                       (reply.hit_counts_size() == rows && AddUpTo(reply.hit_counts(), hits) &&
                        HasRows(reply.hits(), hits))));
}

absl::Status CheckReply(const v1::FindAmpliconsRequest& request,
                        const v1::FindAmpliconsResponse& reply) {
  const v1::Hits& hits = reply.hits();
  const int rows = hits.offsets_size();
  return WellFormedIf(
      GroupsCover(request, reply, rows) && HasRows(hits, rows) &&
      AllSized(rows, {hits.reverse_size(), hits.lengths_size(), hits.distances_size()}) &&
      (!request.texts() || reply.texts_size() == rows));
}

absl::Status CheckReply(const v1::CoverRequest& request, const v1::CoverResponse& reply) {
  const int rows = reply.documents_size();
  return WellFormedIf(GroupsCover(request, reply, rows) && reply.covered_size() == rows &&
                      reply.stretch_counts_size() == (request.stretches() ? rows : 0) &&
                      AddUpTo(reply.stretch_counts(), reply.starts_size()) &&
                      std::ranges::equal(reply.starts(), reply.ends(), std::less()));
}

absl::Status CheckReply(const v1::GrepRequest& request, const v1::GrepResponse& reply) {
  const int rows = reply.documents_size();
  return WellFormedIf(
      AllSized(rows, {reply.numbers_size(), reply.matches_size(), reply.texts_size(),
                      reply.cut_before_size(), reply.cut_after_size()}) &&
      reply.sample_counts_size() == (request.collapse() ? rows : 0) &&
      AddUpTo(reply.sample_counts(), reply.samples_size()));
}

}  // namespace rif
