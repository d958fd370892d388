// MatchingStatistics, FindMems and FindNovel: the collection's longest match is some shard's.
#include <map>

#include "core/query/matching/novel.h"
#include "server/gateway/fan_out.h"

namespace rif::server {
namespace {

using StatisticsStream = ShardStream<v1::MatchingStatisticsResponse>;

// Calls visit(stream) for each offset of a query, with the stream that has the longest match there.
template <typename Visit>
absl::Status ForEachLongestMatch(FanOut<v1::MatchingStatisticsResponse>& shards, int query,
                                 size_t length, Visit visit) {
  RIF_RETURN_IF_ERROR(shards.SeekPattern(query).status());
  for (size_t offset = 0; offset < length; ++offset) {
    StatisticsStream* best = &shards.streams.front();
    for (StatisticsStream& stream : shards.streams) {
      RIF_ASSIGN_OR_RETURN(const bool has_row, stream.SeekRowOf(query));
      if (!has_row)
        return absl::InternalError(stream.link().title() + " left an offset unanswered");
      if (stream.reply.lengths(stream.row) > best->reply.lengths(best->row)) best = &stream;
    }
    RIF_RETURN_IF_ERROR(visit(*best));
    for (StatisticsStream& stream : shards.streams) ++stream.row;
  }
  return absl::OkStatus();
}

struct MergedMem {
  struct Hit {
    uint64_t document;
    std::string name;
    uint64_t offset;
    bool reverse;
  };
  uint64_t count = 0;
  std::vector<Hit> hits;
};

// The start and the complemented end: this sorts by start, and the longest first.
using MemKey = std::pair<uint64_t, uint64_t>;

absl::StatusOr<std::map<MemKey, MergedMem>> GatherMems(FanOut<v1::FindMemsResponse>& shards,
                                                       int query, uint64_t max_positions) {
  RIF_RETURN_IF_ERROR(shards.SeekPattern(query).status());
  // A query's number of rows is sent first, so all its rows must be held.
  constexpr uint64_t kMostHeldPositions = 2'000'000;
  uint64_t held = 0;
  std::map<MemKey, MergedMem> mems;
  for (auto& stream : shards.streams) {
    const v1::FindMemsResponse& reply = stream.reply;
    int& hit = stream.entry;
    RIF_RETURN_IF_ERROR(stream.ForEachRowOf(query, [&](int row) {
      MergedMem& mem = mems[{reply.starts(row), ~reply.ends(row)}];
      mem.count += reply.counts(row);
      for (uint64_t left = max_positions == 0 ? 0 : reply.hit_counts(row); left > 0;
           --left, ++hit) {
        if (mem.hits.size() == max_positions || ++held > kMostHeldPositions) continue;
        const uint64_t document = reply.hits().documents(hit);
        mem.hits.push_back({stream.InCollection(document), std::string(stream.NameOf(document)),
                            reply.hits().offsets(hit),
                            !reply.hits().reverse().empty() && reply.hits().reverse(hit)});
      }
    }));
  }
  if (held > kMostHeldPositions) {
    return absl::ResourceExhaustedError(
        absl::StrCat("query ", query, " has more than ", kMostHeldPositions,
                     " positions, a gateway's limit; ask for fewer, or for longer matches"));
  }
  // What remains is maximal in every shard that has it at all, so the counts add up.
  uint64_t covered = 0;
  std::erase_if(mems, [&](const auto& mem) {
    const uint64_t end = ~mem.first.second;
    return end <= std::exchange(covered, std::max(covered, end));
  });
  return mems;
}

}  // namespace

absl::Status Merge(const ShardLinks& links, const Call& call,
                   const v1::MatchingStatisticsRequest& request,
                   Replies<v1::MatchingStatisticsResponse> replies) {
  FanOut<v1::MatchingStatisticsResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::MatchingStatistics, request));
  MergedReplies merged(shards.origin, call, replies);
  for (int query = 0; query < request.patterns_size(); ++query) {
    const size_t length = request.patterns(query).size();
    RIF_RETURN_IF_ERROR(merged.BeginGroup(query, length));
    RIF_RETURN_IF_ERROR(ForEachLongestMatch(shards, query, length, [&](StatisticsStream& best) {
      RIF_RETURN_IF_ERROR(merged.BeginRow(kNumberBytes + (request.positions() ? kHitBytes : 0)));
      merged.message.add_lengths(best.reply.lengths(best.row));
      if (request.positions()) merged.CopyHit(best);
      return absl::OkStatus();
    }));
  }
  return merged.Send();
}

absl::Status Merge(const ShardLinks& links, const Call& call, const v1::FindNovelRequest& request,
                   Replies<v1::FindNovelResponse> replies) {
  v1::MatchingStatisticsRequest statistics;
  *statistics.mutable_target() = request.target();
  *statistics.mutable_patterns() = request.patterns();
  statistics.set_both_strands(request.both_strands());
  FanOut<v1::MatchingStatisticsResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::MatchingStatistics, statistics));
  MergedReplies merged(shards.origin, call, replies);
  for (int query = 0; query < request.patterns_size(); ++query) {
    std::vector<uint64_t> lengths;
    RIF_RETURN_IF_ERROR(ForEachLongestMatch(shards, query, request.patterns(query).size(),
                                            [&](const StatisticsStream& best) {
                                              lengths.push_back(best.reply.lengths(best.row));
                                              return absl::OkStatus();
                                            }));
    std::vector<uint64_t> starts;
    std::vector<uint64_t> ends;
    RIF_RETURN_IF_ERROR(
        AppendNovelSubstrings(lengths, starts, ends, {.checkpoint = call.checkpoint}));
    RIF_RETURN_IF_ERROR(merged.BeginGroup(query, starts.size()));
    for (size_t i = 0; i < starts.size(); ++i) {
      RIF_RETURN_IF_ERROR(merged.BeginRow(2 * kNumberBytes));
      merged.message.add_starts(starts[i]);
      merged.message.add_ends(ends[i]);
    }
  }
  return merged.Send();
}

absl::Status Merge(const ShardLinks& links, const Call& call, const v1::FindMemsRequest& request,
                   Replies<v1::FindMemsResponse> replies) {
  FanOut<v1::FindMemsResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::FindMems, request));
  MergedReplies merged(shards.origin, call, replies);
  v1::FindMemsResponse& message = merged.message;
  for (int query = 0; query < request.patterns_size(); ++query) {
    RIF_ASSIGN_OR_RETURN(const auto mems, GatherMems(shards, query, request.max_positions()));
    RIF_RETURN_IF_ERROR(merged.BeginGroup(query, mems.size()));
    for (const auto& [key, mem] : mems) {
      RIF_RETURN_IF_ERROR(merged.BeginRow(4 * kNumberBytes + mem.hits.size() * kHitBytes));
      message.add_starts(key.first);
      message.add_ends(~key.second);
      message.add_counts(mem.count);
      if (request.max_positions() > 0) message.add_hit_counts(mem.hits.size());
      for (const MergedMem::Hit& hit : mem.hits) {
        message.mutable_hits()->add_documents(merged.Named(hit.document, hit.name));
        message.mutable_hits()->add_offsets(hit.offset);
        if (request.both_strands()) message.mutable_hits()->add_reverse(hit.reverse);
      }
    }
  }
  return merged.Send();
}

}  // namespace rif::server
