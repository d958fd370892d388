// The methods of Client that look for the substrings of a query.
#include "client/lib/gather.h"

namespace rif::client {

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

}  // namespace rif::client
