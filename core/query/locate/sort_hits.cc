#include "core/query/locate/sort_hits.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/base/status_macros.h"
#include "core/query/locate/locate.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

using PairRow = std::pair<uint64_t, uint64_t>;

// Gathers rows pattern by pattern, orders each pattern's, and sends them as two columns.
class OrderedRows {
 public:
  using Send = absl::FunctionRef<absl::Status(std::span<const Group>, std::vector<uint64_t>& first,
                                              std::vector<uint64_t>& second)>;
  OrderedRows(Send send, const Execution& execution) : send_(send), execution_(execution) {}

  void Add(uint64_t first, uint64_t second) { rows_.emplace_back(first, second); }

  absl::Status EndPattern(uint64_t pattern, uint64_t total) {
    RIF_RETURN_IF_ERROR(SortWithCheckpoints(rows_.begin() + ended_rows_, rows_.end(), execution_));
    groups_.push_back({pattern, rows_.size() - ended_rows_, total});
    ended_rows_ = rows_.size();
    return rows_.size() + groups_.size() < kChunkRows ? absl::OkStatus() : Flush();
  }

  absl::Status Flush() {
    std::vector<uint64_t> first;
    std::vector<uint64_t> second;
    RIF_RETURN_IF_ERROR(
        SendInChunks(groups_, kChunkRows, [&](auto groups, uint64_t begin, uint64_t end) {
          first.resize(end - begin);
          second.resize(end - begin);
          for (uint64_t i = begin; i < end; ++i)
            std::tie(first[i - begin], second[i - begin]) = rows_[i];
          return send_(groups, first, second);
        }));
    rows_.clear();
    groups_.clear();
    ended_rows_ = 0;
    return absl::OkStatus();
  }

 private:
  const Send send_;
  const Execution& execution_;
  std::vector<PairRow> rows_;
  std::vector<Group> groups_;
  size_t ended_rows_ = 0;
};

// Calls on_hit(hits, index) for each hit, and on_end(group) after a pattern's last.
template <typename OnHit, typename OnEnd>
absl::Status ForEachHit(HitSource source, uint64_t limit, OnHit on_hit, OnEnd on_end) {
  uint64_t seen = 0;
  return source([&](const HitChunk& chunk) {
    size_t hit = 0;
    for (const Group& group : chunk.groups) {
      for (const size_t end = hit + group.size; hit < end; ++hit) on_hit(chunk.hits, hit);
      seen += group.size;
      if (seen < std::min(group.total, limit)) continue;
      seen = 0;
      RIF_RETURN_IF_ERROR(on_end(group));
    }
    return absl::OkStatus();
  });
}

}  // namespace

absl::Status SortHits(HitSource source, const LocateOptions& options, Sink<HitChunk> sink,
                      const Execution& execution) {
  std::vector<uint8_t> reverse;
  const auto send = [&](auto groups, std::vector<uint64_t>& documents,
                        std::vector<uint64_t>& offsets) {
    reverse.clear();
    for (uint64_t& offset : offsets) {
      if (options.both_strands) reverse.push_back(offset & 1);
      offset >>= 1;
    }
    return sink({groups, {documents, offsets, reverse}});
  };
  OrderedRows rows(send, execution);
  RIF_RETURN_IF_ERROR(ForEachHit(
      source, options.limit,
      [&](const Hits& hits, size_t i) {
        rows.Add(hits.documents[i],
                 2 * hits.offsets[i] + (options.both_strands && hits.reverse[i]));
      },
      [&](const Group& group) { return rows.EndPattern(group.pattern, group.total); }));
  return rows.Flush();
}

absl::Status SendInChunks(
    std::span<const Group> groups, uint64_t most_rows,
    absl::FunctionRef<absl::Status(std::span<const Group>, uint64_t, uint64_t)> send) {
  std::vector<Group> pending;
  uint64_t begin = 0;
  uint64_t end = 0;
  for (const Group& group : groups) {
    uint64_t left = group.size;
    do {
      if (end - begin == most_rows || pending.size() == kChunkRows) {
        RIF_RETURN_IF_ERROR(send(pending, begin, end));
        pending.clear();
        begin = end;
      }
      const uint64_t taken = std::min(left, most_rows - (end - begin));
      pending.push_back({group.pattern, taken, group.total});
      end += taken;
      left -= taken;
    } while (left > 0);
  }
  return pending.empty() ? absl::OkStatus() : send(pending, begin, end);
}

}  // namespace rif
