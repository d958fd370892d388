// The searches for whole patterns: a document's hits are all in its own shard.
#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "core/query/approximate/alleles.h"
#include "proto/cpp/api_level.h"
#include "server/gateway/fan_out.h"

namespace rif::server {
namespace {

// Sends up to `limit` (0 for all) of each pattern's rows. The next comes from the stream that is
// least by `before`; copy(stream) adds it.
template <typename Response, typename Before, typename Copy>
absl::Status MergeRows(FanOut<Response>& shards, int patterns, uint64_t limit,
                       MergedReplies<Response>& merged, Before before, Copy copy) {
  for (int pattern = 0; pattern < patterns; ++pattern) {
    RIF_ASSIGN_OR_RETURN(const uint64_t total, shards.SeekPattern(pattern));
    RIF_RETURN_IF_ERROR(merged.BeginGroup(pattern, total, limit != 0 && total > limit));
    for (uint64_t sent = 0; limit == 0 || sent < limit; ++sent) {
      ShardStream<Response>* next = nullptr;
      for (ShardStream<Response>& stream : shards.streams) {
        RIF_ASSIGN_OR_RETURN(const bool has_row, stream.SeekRowOf(pattern));
        if (has_row && (next == nullptr || before(stream, *next))) next = &stream;
      }
      if (next == nullptr) break;
      RIF_RETURN_IF_ERROR(copy(*next));
      ++next->row;
    }
  }
  return merged.Send();
}

template <typename Response>
uint64_t DocumentOfHit(const ShardStream<Response>& stream) {
  return stream.InCollection(stream.reply.hits().documents(stream.row));
}

size_t BytesOf(const std::string* text) {
  return text == nullptr ? 0 : kNumberBytes + text->size();
}

}  // namespace

absl::Status Merge(const ShardLinks& links, const Call& call, const v1::CountRequest& request,
                   Replies<v1::CountResponse> replies) {
  FanOut<v1::CountResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::Count, request));
  MergedReplies merged(shards.origin, call, replies);
  auto& counts = *merged.message.mutable_counts();
  counts.Resize(request.patterns_size(), 0);
  for (const auto& stream : shards.streams) {
    for (int i = 0; i < counts.size(); ++i) counts[i] += stream.reply.counts(i);
  }
  return merged.Send();
}

absl::Status Merge(const ShardLinks& links, const Call& call, const v1::LocateRequest& request,
                   Replies<v1::LocateResponse> replies) {
  using Stream = ShardStream<v1::LocateResponse>;
  FanOut<v1::LocateResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::Locate, request));
  if (shards.origin.kind() == v1::INDEX_KIND_GRAPH)
    return absl::FailedPreconditionError("a gateway does not locate in graphs");
  MergedReplies merged(shards.origin, call, replies);
  return MergeRows(
      shards, request.patterns_size(), request.limit(), merged,
      [&](const Stream& left, const Stream& right) {
        if (request.sort()) return DocumentOfHit(left) < DocumentOfHit(right);
        return request.has_tolerance() &&
               left.reply.hits().distances(left.row) < right.reply.hits().distances(right.row);
      },
      [&](Stream& stream) {
        const std::string* context =
            request.context() > 0 ? &stream.reply.contexts(stream.row) : nullptr;
        const std::string* cigar = request.cigars() ? &stream.reply.cigars(stream.row) : nullptr;
        RIF_RETURN_IF_ERROR(merged.BeginRow(kHitBytes + BytesOf(context) + 2 * BytesOf(cigar)));
        merged.CopyHit(stream);
        if (context != nullptr) merged.message.add_contexts(*context);
        if (cigar == nullptr) return absl::OkStatus();
        merged.message.add_cigars(*cigar);
        merged.message.add_sam_distances(SamDistanceAt(stream.reply, stream.row));
        return absl::OkStatus();
      });
}

absl::Status Merge(const ShardLinks& links, const Call& call,
                   const v1::FindAmpliconsRequest& request,
                   Replies<v1::FindAmpliconsResponse> replies) {
  using Stream = ShardStream<v1::FindAmpliconsResponse>;
  FanOut<v1::FindAmpliconsResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::FindAmplicons, request));
  MergedReplies merged(shards.origin, call, replies);
  return MergeRows(
      shards, request.pairs_size(), request.limit(), merged,
      [](const Stream& left, const Stream& right) {
        return DocumentOfHit(left) < DocumentOfHit(right);
      },
      [&](Stream& stream) {
        const std::string* text = request.texts() ? &stream.reply.texts(stream.row) : nullptr;
        RIF_RETURN_IF_ERROR(merged.BeginRow(kHitBytes + BytesOf(text)));
        merged.CopyHit(stream);
        if (text != nullptr) merged.message.add_texts(*text);
        return absl::OkStatus();
      });
}

absl::Status Merge(const ShardLinks& links, const Call& call,
                   const v1::SearchPrefixRequest& request,
                   Replies<v1::SearchPrefixResponse> replies) {
  FanOut<v1::SearchPrefixResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::SearchPrefix, request));
  MergedReplies merged(shards.origin, call, replies);
  return MergeRows(
      shards, request.patterns_size(), request.count_only() ? 0 : request.limit(), merged,
      [](const auto&, const auto&) { return false; },
      [&](auto& stream) {
        RIF_RETURN_IF_ERROR(merged.BeginRow(kNumberBytes));
        merged.message.add_documents(merged.Named(stream, stream.reply.documents(stream.row)));
        return absl::OkStatus();
      });
}

absl::Status Merge(const ShardLinks& links, const Call& call, const v1::FindAllelesRequest& request,
                   Replies<v1::FindAllelesResponse> replies) {
  // The most frequent in all need not be so in any shard.
  v1::FindAllelesRequest unlimited = request;
  unlimited.clear_limit();
  FanOut<v1::FindAllelesResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::FindAlleles, unlimited));
  MergedReplies merged(shards.origin, call, replies);
  for (int pattern = 0; pattern < request.patterns_size(); ++pattern) {
    RIF_RETURN_IF_ERROR(shards.SeekPattern(pattern).status());
    std::vector<Allele> alleles;
    for (auto& stream : shards.streams) {
      RIF_RETURN_IF_ERROR(stream.ForEachRowOf(pattern, [&](int row) {
        alleles.push_back({std::move(*stream.reply.mutable_texts(row)), stream.reply.distances(row),
                           stream.reply.occurrences(row)});
      }));
    }
    RIF_RETURN_IF_ERROR(JoinAndOrderAlleles(alleles, 0, {.checkpoint = call.checkpoint}));
    const uint64_t kept =
        request.limit() == 0 ? alleles.size() : std::min<uint64_t>(alleles.size(), request.limit());
    RIF_RETURN_IF_ERROR(merged.BeginGroup(pattern, alleles.size(), kept < alleles.size()));
    for (Allele& allele : std::span(alleles).first(kept)) {
      RIF_RETURN_IF_ERROR(merged.BeginRow(3 * kNumberBytes + allele.text.size()));
      merged.message.add_texts(std::move(allele.text));
      merged.message.add_distances(allele.distance);
      merged.message.add_occurrences(allele.occurrences);
    }
  }
  return merged.Send();
}

}  // namespace rif::server
