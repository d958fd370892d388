// ListIndexes, ListDocuments, Decompress and Extract: each document is its own shard's to give.
#include <map>

#include "absl/strings/numbers.h"
#include "core/input/queries/region_expression.h"
#include "server/gateway/fan_out.h"
#include "server/grep_rows.h"

namespace rif::server {
namespace {

// Calls copy(stream) for the rows of all streams, by ascending document.
template <typename Response, typename Copy>
absl::Status MergeByDocument(FanOut<Response>& shards, Copy copy) {
  const auto document = [](const auto& stream) {
    return stream.InCollection(stream.reply.documents(stream.row));
  };
  while (true) {
    ShardStream<Response>* next = nullptr;
    for (ShardStream<Response>& stream : shards.streams) {
      RIF_ASSIGN_OR_RETURN(const bool has_row, stream.SeekRow(&Response::documents_size));
      if (has_row && (next == nullptr || document(stream) < document(*next))) next = &stream;
    }
    if (next == nullptr) return absl::OkStatus();
    RIF_RETURN_IF_ERROR(copy(*next));
    ++next->row;
  }
}

void AddShardTo(const v1::IndexInfo& shard, v1::IndexInfo& whole) {
  whole.set_length(whole.length() + shard.length());
  whole.set_runs(whole.runs() + shard.runs());
  whole.set_documents(whole.documents() + shard.documents());
  whole.set_file_bytes(whole.file_bytes() + shard.file_bytes());
  whole.set_nucleotides(whole.nucleotides() && shard.nucleotides());
  if (shard.shard().count() == 1) whole.set_sources(whole.sources() + shard.sources());
  whole.set_has_locate(whole.has_locate() && shard.has_locate());
  whole.set_has_extract(whole.has_extract() && shard.has_extract());
  whole.set_has_matching(whole.has_matching() && shard.has_matching());
}

// A shard's share of an Extract request.
struct RegionOwner {
  ShardLink* link;
  Placement place;
  std::shared_ptr<const ShardLink::Names> names;  // Null if the names are line numbers.
  v1::ExtractRequest request = {};

  bool Has(uint64_t document) const { return place.Has(document); }
  bool Has(const std::string& name) const {
    uint64_t line = 0;
    return names ? names->contains(name) : absl::SimpleAtoi(name, &line) && Has(line - 1);
  }

  void Add(const v1::Region& region) {
    v1::Region& own = *request.add_regions() = region;
    if (region.has_number()) own.set_number(place.Own(region.number()));
    if (!place.renumbers_lines || !(own.has_name() || own.has_expression())) return;
    std::string& text = own.has_name() ? *own.mutable_name() : *own.mutable_expression();
    const std::string name(own.has_name() ? text : RegionExpression::Parse(text).name);
    uint64_t line = 0;
    if (absl::SimpleAtoi(name, &line) && line > place.first_document && absl::StrCat(line) == name)
      text.replace(text.find(name), name.size(), absl::StrCat(line - place.first_document));
  }
};

// The owner of a region's document, if any; a whole name wins over a name with a range.
RegionOwner* FindOwner(std::vector<RegionOwner>& owners, const v1::Region& region) {
  const std::string& text = region.has_name() ? region.name() : region.expression();
  for (const std::string& name :
       {text, region.has_expression() ? std::string(RegionExpression::Parse(text).name) : text}) {
    for (RegionOwner& owner : owners) {
      if (region.has_number() ? owner.Has(region.number()) : owner.Has(name)) return &owner;
    }
  }
  return nullptr;
}

}  // namespace

absl::Status Merge(const ShardLinks& links, const Call& call, const v1::ListIndexesRequest& request,
                   Replies<v1::ListIndexesResponse> replies) {
  FanOut<v1::ListIndexesResponse> shards;
  Call own = call;
  own.dispensable = request.allow_partial();
  for (const auto& link : links) shards.Ask(*link, own, &QueryService::ListIndexes, request);
  for (auto stream = shards.streams.begin(); stream != shards.streams.end();) {
    absl::Status status = stream->NextReply().status();
    const bool left_out =
        own.dispensable && absl::IsUnavailable(status) && shards.streams.size() > 1;
    if (!status.ok() && !left_out) return status;
    stream = left_out ? shards.streams.erase(stream) : std::next(stream);
  }
  const bool partial = shards.streams.size() < links.all.size();
  std::map<std::string, std::vector<Member>> indexes;
  bool one_each = links.are_parts;
  for (auto& stream : shards.streams) {
    one_each &= stream.reply.indexes_size() == 1;
    for (const v1::IndexInfo& shard : stream.reply.indexes())
      indexes[shard.name()].push_back({&stream.link(), shard});
  }
  if (one_each && indexes.size() > 1) {
    indexes.clear();
    for (auto& stream : shards.streams)
      indexes[kJoinedParts].push_back({&stream.link(), stream.reply.indexes(0)});
  }
  v1::ListIndexesResponse response;
  absl::Status misfit;
  for (auto& [name, members] : indexes) {
    // An index that is still reaching its shards must not hide the others.
    const absl::StatusOr<Whole> placed = PlaceMembers(links, members, partial, call);
    misfit.Update(placed.status());
    if (!placed.ok()) continue;
    v1::IndexInfo& whole = *response.add_indexes() = members[0].info;
    for (const Member& member : std::span(members).subspan(1)) AddShardTo(member.info, whole);
    if (!placed->missing.empty()) {
      response.mutable_missing_shards()->Assign(placed->missing.begin(), placed->missing.end());
      response.set_shards(members.size() + placed->missing.size());
    }
    whole.set_name(name);
    whole.set_identity(placed->identity);
    whole.mutable_shard()->Clear();
    whole.mutable_shard()->set_count(1);
  }
  return response.indexes().empty() && !misfit.ok() ? misfit : replies(response);
}

absl::Status Merge(const ShardLinks& links, const Call& call,
                   const v1::ListDocumentsRequest& request,
                   Replies<v1::ListDocumentsResponse> replies) {
  FanOut<v1::ListDocumentsResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::ListDocuments, request));
  MergedReplies merged(shards.origin, call, replies);
  for (auto& stream : shards.streams) {
    for (bool more = true; more;) {
      for (const std::string& name : stream.reply.source_names()) {
        RIF_RETURN_IF_ERROR(merged.Reserve(name.size() + kNumberBytes));
        merged.message.add_source_names(name);
      }
      if (!stream.reply.documents().empty()) break;
      RIF_ASSIGN_OR_RETURN(more, stream.NextReply());
    }
    // Every shard knows all the sources.
    if (!links.are_parts) break;
  }
  RIF_RETURN_IF_ERROR(MergeByDocument(shards, [&](auto& stream) {
    const size_t details =
        request.details() ? stream.reply.descriptions(stream.row).size() + 2 * kNumberBytes : 0;
    RIF_RETURN_IF_ERROR(
        merged.Reserve(stream.reply.names(stream.row).size() + 3 * kNumberBytes + details));
    if (request.details()) {
      merged.message.add_descriptions(stream.reply.descriptions(stream.row));
      merged.message.add_sources(stream.place.first_source + stream.reply.sources(stream.row));
    }
    merged.message.add_documents(stream.InCollection(stream.reply.documents(stream.row)));
    merged.message.add_names(stream.place.renumbers_lines
                                 ? std::string(stream.NameOf(stream.reply.documents(stream.row)))
                                 : stream.reply.names(stream.row));
    merged.message.add_lengths(stream.reply.lengths(stream.row));
    return absl::OkStatus();
  }));
  return merged.Send();
}

absl::Status Merge(const ShardLinks& links, const Call& call, const v1::DecompressRequest& request,
                   Replies<v1::DecompressResponse> replies) {
  FanOut<v1::DecompressResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::Decompress, request));
  MergedReplies merged(shards.origin, call, replies);
  RIF_RETURN_IF_ERROR(MergeByDocument(shards, [&](auto& stream) {
    RIF_RETURN_IF_ERROR(merged.Reserve(stream.reply.texts(stream.row).size() + 2 * kNumberBytes));
    merged.message.add_documents(merged.Named(stream, stream.reply.documents(stream.row)));
    merged.message.add_texts(std::move(*stream.reply.mutable_texts(stream.row)));
    return absl::OkStatus();
  }));
  return merged.Send();
}

absl::Status Merge(const ShardLinks& links, const Call& call, const v1::ExtractRequest& request,
                   Replies<v1::ExtractResponse> replies) {
  // A request for nothing tells which shards are there.
  v1::ExtractRequest nothing;
  *nothing.mutable_target() = request.target();
  FanOut<v1::ExtractResponse> survey;
  RIF_RETURN_IF_ERROR(survey.AskAll(links, call, &QueryService::Extract, nothing));
  const bool needs_names = survey.origin.kind() != v1::INDEX_KIND_LINES &&
                           !std::ranges::all_of(request.regions(), &v1::Region::has_number);
  std::vector<RegionOwner> owners;
  for (const auto& stream : survey.streams) {
    owners.push_back({&stream.link(), stream.place, nullptr, nothing});
    if (!needs_names) continue;
    RIF_ASSIGN_OR_RETURN(owners.back().names, stream.link().NamesIn(call, stream.reply.origin()));
  }

  std::vector<std::pair<size_t, uint64_t>> routes;  // Each region's owner, and its number there.
  for (const v1::Region& region : request.regions()) {
    RegionOwner* owner = FindOwner(owners, region);
    // The numbers of documents after a lost part are not known.
    if ((owner == nullptr || (links.are_parts && region.has_number())) &&
        !survey.origin.missing_shards().empty()) {
      return absl::UnavailableError(absl::StrCat(
          "region ", routes.size(), " is in none of the shards or parts that are left"));
    }
    if (owner == nullptr && region.has_number())
      return absl::NotFoundError(
          absl::StrCat("region ", routes.size(), ": no document has the number ", region.number()));
    if (owner == nullptr) owner = &owners.back();  // Any shard can word the error.
    routes.emplace_back(owner - owners.data(), owner->request.regions_size());
    owner->Add(region);
  }

  FanOut<v1::ExtractResponse> shards;
  std::vector<ShardStream<v1::ExtractResponse>*> streams;
  for (const RegionOwner& owner : owners) {
    shards.Ask(*owner.link, call, &QueryService::Extract, owner.request);
    streams.push_back(&shards.streams.back());
  }
  RIF_RETURN_IF_ERROR(shards.Gather(links, call, request.target().allow_partial()));
  if (shards.streams.size() != owners.size() ||
      shards.origin.identity() != survey.origin.identity()) {
    return absl::UnavailableError("the shards changed during the call");
  }
  MergedReplies merged(shards.origin, call, replies);
  for (size_t region = 0; region < routes.size(); ++region) {
    for (auto& stream = *streams[routes[region].first];; ++stream.row) {
      RIF_ASSIGN_OR_RETURN(const bool has_row, stream.SeekRow(&v1::ExtractResponse::regions_size));
      if (!has_row || stream.reply.regions(stream.row) != routes[region].second) break;
      RIF_RETURN_IF_ERROR(merged.Reserve(stream.reply.texts(stream.row).size() + 2 * kNumberBytes));
      merged.message.add_regions(region);
      merged.message.add_texts(std::move(*stream.reply.mutable_texts(stream.row)));
      merged.message.add_clipped(stream.reply.clipped(stream.row));
    }
  }
  return merged.Send();
}

absl::Status Merge(const ShardLinks& links, const Call& call, const v1::GrepRequest& request,
                   Replies<v1::GrepResponse> replies) {
  using Stream = ShardStream<v1::GrepResponse>;
  RIF_RETURN_IF_ERROR(CheckGrepRequest(request));
  v1::GrepRequest asked = request;
  asked.clear_collapse();
  // One more tells whether any are left out.
  asked.set_limit(request.collapse() || request.limit() == 0 ? 0 : request.limit() + 1);
  FanOut<v1::GrepResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::Grep, asked));
  MergedReplies merged(shards.origin, call, replies);
  const auto begin_row = [&](size_t bytes, uint64_t document, std::string_view name) {
    RIF_RETURN_IF_ERROR(merged.Reserve(bytes));
    merged.Named(document, name);
    return absl::OkStatus();
  };
  GrepRows rows(request, shards.origin.kind() == v1::INDEX_KIND_FILES, begin_row, merged.message);
  const auto document_of = [](const Stream& stream) {
    return stream.InCollection(stream.reply.documents(stream.row));
  };
  while (!rows.full()) {
    Stream* next = nullptr;
    for (Stream& stream : shards.streams) {
      RIF_ASSIGN_OR_RETURN(const bool has_row, stream.SeekRow(&v1::GrepResponse::documents_size));
      if (has_row && (next == nullptr || document_of(stream) < document_of(*next))) next = &stream;
    }
    if (next == nullptr) break;
    const v1::GrepResponse& reply = next->reply;
    const int row = next->row;
    RIF_RETURN_IF_ERROR(rows.Add({document_of(*next), reply.numbers(row), reply.matches(row),
                                  reply.texts(row), reply.cut_before(row), reply.cut_after(row)},
                                 next->NameOf(reply.documents(row))));
    ++next->row;
  }
  RIF_RETURN_IF_ERROR(rows.Finish());
  return merged.Send();
}

}  // namespace rif::server
