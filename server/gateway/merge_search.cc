// Count, Locate, SearchPrefix and CountByDocument: a document's hits are all in its own shard.
#include <map>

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
  const auto document = [](const Stream& stream) {
    return stream.InCollection(stream.reply.hits().documents(stream.row));
  };
  return MergeRows(
      shards, request.patterns_size(), request.limit(), merged,
      [&](const Stream& left, const Stream& right) {
        return request.sort() && document(left) < document(right);
      },
      [&](Stream& stream) {
        const std::string* context =
            request.context() > 0 ? &stream.reply.contexts(stream.row) : nullptr;
        RIF_RETURN_IF_ERROR(
            merged.BeginRow(kHitBytes + (context == nullptr ? 0 : kNumberBytes + context->size())));
        merged.CopyHit(stream);
        if (context != nullptr) merged.message.add_contexts(*context);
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

absl::Status Merge(const ShardLinks& links, const Call& call,
                   const v1::CountByDocumentRequest& request,
                   Replies<v1::CountByDocumentResponse> replies) {
  FanOut<v1::CountByDocumentResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::CountByDocument, request));
  MergedReplies merged(shards.origin, call, replies);
  v1::CountByDocumentResponse& message = merged.message;
  for (int pattern = 0; pattern < request.patterns_size(); ++pattern) {
    RIF_RETURN_IF_ERROR(shards.SeekPattern(pattern).status());
    // A source file may have documents in several shards.
    std::map<uint64_t, std::pair<std::string, uint64_t>> tallies;
    uint64_t total_occurrences = 0;
    for (auto& stream : shards.streams) {
      RIF_RETURN_IF_ERROR(stream.ForEachRowOf(pattern, [&](int row) {
        const uint64_t key = stream.reply.documents(row);
        auto& [name, occurrences] = tallies[request.by_source() ? key : stream.InCollection(key)];
        name = stream.names[key];
        occurrences += stream.reply.occurrences(row);
        total_occurrences += stream.reply.occurrences(row);
      }));
    }
    RIF_RETURN_IF_ERROR(merged.BeginGroup(pattern, tallies.size()));
    message.add_total_occurrences(total_occurrences);
    for (const auto& [key, tally] : tallies) {
      RIF_RETURN_IF_ERROR(merged.BeginRow(2 * kNumberBytes));
      if (message.total_occurrences().empty()) message.add_total_occurrences(total_occurrences);
      message.add_documents(merged.Named(key, tally.first));
      message.add_occurrences(tally.second);
    }
  }
  return merged.Send();
}

}  // namespace rif::server
