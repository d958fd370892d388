// CountByDocument and Cover: a source or a sample may have documents in several shards.
#include <compare>
#include <string>
#include <vector>

#include "core/query/cover/coverage.h"
#include "server/gateway/fan_out.h"
#include "server/stretches.h"

namespace rif::server {
namespace {

// Calls visit(key, name, streams) for each document, source or sample in a pattern's rows, in
// order, with the streams whose current row is about it.
template <typename Request, typename Response, typename Visit>
absl::Status ForEachKey(FanOut<Response>& shards, const Request& request, int pattern,
                        Visit visit) {
  using Stream = ShardStream<Response>;
  const auto key_of = [&](const Stream& stream) {
    const uint64_t own = stream.reply.documents(stream.row);
    return request.by_source() ? stream.place.first_source + own : stream.InCollection(own);
  };
  const auto name_of = [&](Stream& stream) {
    const uint64_t own = stream.reply.documents(stream.row);
    return request.by_source() ? stream.names[own] : stream.NameOf(own);
  };
  const bool by_name = request.by_sample() && shards.origin.kind() != v1::INDEX_KIND_LINES;
  RIF_RETURN_IF_ERROR(shards.SeekPattern(pattern).status());
  for (std::vector<Stream*> least;; least.clear()) {
    for (Stream& stream : shards.streams) {
      RIF_ASSIGN_OR_RETURN(const bool has_row, stream.SeekRowOf(pattern));
      if (!has_row) continue;
      const std::strong_ordering order = least.empty() ? std::strong_ordering::less
                                         : by_name     ? name_of(stream) <=> name_of(*least[0])
                                                       : key_of(stream) <=> key_of(*least[0]);
      if (std::is_lt(order)) least.clear();
      if (std::is_lteq(order)) least.push_back(&stream);
    }
    if (least.empty()) return absl::OkStatus();
    visit(key_of(*least[0]), name_of(*least[0]), least);
    for (Stream* stream : least) ++stream->row;
  }
}

struct NamedKey {
  uint64_t key;
  std::string name;
};

}  // namespace

absl::Status Merge(const ShardLinks& links, const Call& call,
                   const v1::CountByDocumentRequest& request,
                   Replies<v1::CountByDocumentResponse> replies) {
  FanOut<v1::CountByDocumentResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::CountByDocument, request));
  MergedReplies merged(shards.origin, call, replies);
  v1::CountByDocumentResponse& message = merged.message;
  std::vector<std::pair<NamedKey, uint64_t>> rows;
  for (int pattern = 0; pattern < request.patterns_size(); ++pattern) {
    rows.clear();
    uint64_t total_occurrences = 0;
    RIF_RETURN_IF_ERROR(ForEachKey(shards, request, pattern,
                                   [&](uint64_t key, std::string_view name, const auto& streams) {
                                     uint64_t occurrences = 0;
                                     for (const auto* stream : streams)
                                       occurrences += stream->reply.occurrences(stream->row);
                                     rows.push_back({{key, std::string(name)}, occurrences});
                                     total_occurrences += occurrences;
                                   }));
    RIF_RETURN_IF_ERROR(merged.BeginGroup(pattern, rows.size()));
    message.add_total_occurrences(total_occurrences);
    for (const auto& [row, occurrences] : rows) {
      RIF_RETURN_IF_ERROR(merged.BeginRow(2 * kNumberBytes));
      if (message.total_occurrences().empty()) message.add_total_occurrences(total_occurrences);
      message.add_documents(merged.Named(row.key, row.name));
      message.add_occurrences(occurrences);
    }
  }
  return merged.Send();
}

absl::Status Merge(const ShardLinks& links, const Call& call, const v1::CoverRequest& request,
                   Replies<v1::CoverResponse> replies) {
  // What a group covers in two shards may overlap, and may be enough only together.
  v1::CoverRequest asked = request;
  if (request.by_source() || request.by_sample()) {
    asked.set_stretches(true);
    asked.clear_best();
    // One that is out of range is left for the shards to refuse.
    if (request.min_fraction() > 0 && request.min_fraction() <= 1) asked.clear_min_fraction();
  }
  FanOut<v1::CoverResponse> shards;
  RIF_RETURN_IF_ERROR(shards.AskAll(links, call, &QueryService::Cover, asked));
  MergedReplies merged(shards.origin, call, replies);
  const CoverOptions options = {.min_fraction = request.min_fraction(),
                                .best = request.best(),
                                .stretches = request.stretches()};
  Coverage coverage;
  CoverRows rows;
  std::vector<NamedKey> keys;
  const auto add = [&](uint32_t start, uint32_t end) {
    coverage.BeginMatch({start, end});
    coverage.Add(keys.size());
  };
  const auto add_row = [&](uint64_t key, std::string_view name, const auto& streams) {
    for (auto* stream : streams) {
      const v1::CoverResponse& reply = stream->reply;
      if (!asked.stretches()) add(0, reply.covered(stream->row));
      for (uint64_t i = 0; asked.stretches() && i < reply.stretch_counts(stream->row);
           ++i, ++stream->entry)
        add(reply.starts(stream->entry), reply.ends(stream->entry));
    }
    keys.push_back({key, std::string(name)});
  };
  for (int query = 0; query < request.patterns_size(); ++query) {
    keys.clear();
    rows.Clear();
    RIF_RETURN_IF_ERROR(ForEachKey(shards, request, query, add_row));
    RIF_RETURN_IF_ERROR(coverage.Finish(options, request.patterns(query).size(), rows,
                                        {.checkpoint = call.checkpoint}));
    RIF_RETURN_IF_ERROR(merged.BeginGroup(query, rows.size()));
    for (size_t row = 0; row < rows.size(); ++row) {
      const size_t numbers = options.stretches ? 3 + 2 * rows.StretchesOf(row).size() : 2;
      RIF_RETURN_IF_ERROR(merged.BeginRow(numbers * kNumberBytes));
      const auto& [key, name] = keys[rows.keys[row]];
      merged.message.add_documents(merged.Named(key, name));
      merged.message.add_covered(rows.covered[row]);
      if (options.stretches) AddStretches(rows.StretchesOf(row), merged.message);
    }
  }
  return merged.Send();
}

}  // namespace rif::server
