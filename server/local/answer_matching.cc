// MatchingStatistics, FindMems and FindNovel.
#include <algorithm>

#include "server/local/answers.h"

namespace rif::server {
namespace {

absl::Status AddMems(const SubstringChunk& chunk, uint64_t max_positions,
                     ReplyWriter<v1::FindMemsResponse>& writer) {
  v1::FindMemsResponse& message = writer.message();
  Rows hits{0, 0};  // Those of the rows that are measured but not yet copied.
  return writer.AddRows(
      chunk.groups, kNoLimit,
      [&](const Group&, size_t row) {
        size_t bytes = 4 * kNumberBytes;
        if (max_positions == 0) return bytes;
        const uint64_t count = std::min(chunk.counts[row], max_positions);
        message.add_hit_counts(count);
        for (uint64_t i = 0; i < count; ++i) {
          bytes += kHitBytes + writer.Name(chunk.hits.documents[hits.end++]);
        }
        return bytes;
      },
      [&](Rows rows) {
        rows.Copy(chunk.starts, message.mutable_starts());
        rows.Copy(chunk.ends, message.mutable_ends());
        rows.Copy(chunk.counts, message.mutable_counts());
        hits.Copy(chunk.hits, message.mutable_hits());
        hits.begin = hits.end;
        return absl::OkStatus();
      });
}

}  // namespace

absl::Status Answer(const v1::MatchingStatisticsRequest& request, const Execution& execution,
                    ReplyWriter<v1::MatchingStatisticsResponse>& writer) {
  const MatchOptions options{request.both_strands(), request.positions()};
  return writer.index().MatchingStatistics(
      PatternsOf(request), options,
      [&](const MatchChunk& chunk) {
        return writer.AddRows(
            chunk.groups, kNoLimit,
            [&](const Group&, size_t row) {
              if (!options.positions) return kNumberBytes;
              return kNumberBytes + kHitBytes + writer.Name(chunk.hits.documents[row]);
            },
            [&](Rows rows) {
              rows.Copy(chunk.lengths, writer.message().mutable_lengths());
              rows.Copy(chunk.hits, writer.message().mutable_hits());
              return absl::OkStatus();
            });
      },
      execution);
}

absl::Status Answer(const v1::FindMemsRequest& request, const Execution& execution,
                    ReplyWriter<v1::FindMemsResponse>& writer) {
  const MemOptions options{request.both_strands(), std::max<uint64_t>(request.min_length(), 1),
                           request.max_positions()};
  return writer.index().FindMems(
      PatternsOf(request), options,
      [&](const SubstringChunk& chunk) { return AddMems(chunk, options.max_positions, writer); },
      execution);
}

absl::Status Answer(const v1::FindNovelRequest& request, const Execution& execution,
                    ReplyWriter<v1::FindNovelResponse>& writer) {
  return writer.index().FindNovel(
      PatternsOf(request), request.both_strands(),
      [&](const SubstringChunk& chunk) {
        return writer.AddRows(
            chunk.groups, kNoLimit, [](const Group&, size_t) { return 2 * kNumberBytes; },
            [&](Rows rows) {
              rows.Copy(chunk.starts, writer.message().mutable_starts());
              rows.Copy(chunk.ends, writer.message().mutable_ends());
              return absl::OkStatus();
            });
      },
      execution);
}

}  // namespace rif::server
