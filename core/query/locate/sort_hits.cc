#include "core/query/locate/sort_hits.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/base/status_macros.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

class HitSorter {
 public:
  HitSorter(const LocateOptions& options, Sink<AlignedChunk> sink, const Execution& execution)
      : options_(options), sink_(sink), execution_(execution) {}

  absl::Status Add(const AlignedChunk& chunk) {
    alignments_ = chunk.alignments;
    size_t hit = 0;
    for (const Group& group : chunk.groups) {
      // Exactly, since a long pattern's rows would otherwise take up to three times their size.
      if (const uint64_t rows = std::min(group.total, options_.limit); rows >= kChunkRows)
        rows_.reserve(sorted_ + rows);
      for (const size_t end = hit + group.size; hit < end; ++hit) {
        const bool reverse = options_.both_strands && chunk.hits.reverse[hit];
        rows_.push_back({static_cast<uint32_t>(chunk.hits.documents[hit]),
                         alignments_.empty() ? 0 : chunk.alignment_of_hit[hit],
                         2 * chunk.hits.offsets[hit] + reverse});
      }
      const size_t size = rows_.size() - sorted_;
      if (size < std::min(group.total, options_.limit)) continue;
      RIF_RETURN_IF_ERROR(SortWithCheckpoints(rows_.end() - size, rows_.end(), execution_));
      groups_.push_back({group.pattern, size, group.total});
      sorted_ = rows_.size();
      if (rows_.size() + groups_.size() >= kChunkRows) RIF_RETURN_IF_ERROR(Flush());
    }
    return absl::OkStatus();
  }

  absl::Status Flush() {
    std::vector<uint64_t> documents;
    std::vector<uint64_t> offsets;
    std::vector<uint8_t> reverse;
    std::vector<uint32_t> alignment_of_hit;
    RIF_RETURN_IF_ERROR(
        SendInChunks(groups_, kChunkRows, [&](auto groups, size_t begin, size_t end) {
          documents.clear();
          offsets.clear();
          reverse.clear();
          alignment_of_hit.clear();
          for (const auto& [document, alignment, place] :
               std::span(rows_).subspan(begin, end - begin)) {
            documents.push_back(document);
            offsets.push_back(place / 2);
            if (options_.both_strands) reverse.push_back(place % 2);
            if (!alignments_.empty()) alignment_of_hit.push_back(alignment);
          }
          return sink_({{groups, {documents, offsets, reverse}}, alignment_of_hit, alignments_});
        }));
    rows_.clear();
    groups_.clear();
    sorted_ = 0;
    return absl::OkStatus();
  }

 private:
  struct Row {
    uint32_t document;
    uint32_t alignment;
    uint64_t place;  // The offset with the strand.

    bool operator<(const Row& other) const {
      return document != other.document ? document < other.document : place < other.place;
    }
  };

  const LocateOptions options_;
  const Sink<AlignedChunk> sink_;
  const Execution& execution_;
  std::vector<Row> rows_;
  std::span<const Alignment> alignments_;
  std::vector<Group> groups_;
  size_t sorted_ = 0;
};

}  // namespace

absl::Status SortHits(HitSource source, const LocateOptions& options, Sink<AlignedChunk> sink,
                      const Execution& execution) {
  HitSorter sorter(options, sink, execution);
  RIF_RETURN_IF_ERROR(source([&](const AlignedChunk& chunk) { return sorter.Add(chunk); }));
  return sorter.Flush();
}

}  // namespace rif
