#include "core/query/locate/sort_hits.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "core/base/check.h"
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
      rows_.resize(rows_.size() + group.size);
      for (Row& row : std::span(rows_).last(group.size)) {
        const bool reverse = options_.both_strands && chunk.hits.reverse[hit];
        row = {static_cast<uint32_t>(chunk.hits.documents[hit]),
               alignments_.empty() ? 0 : chunk.alignment_of_hit[hit],
               2 * chunk.hits.offsets[hit] + reverse};
        ++hit;
      }
      const size_t size = rows_.size() - sorted_;
      if (size < std::min(group.total, options_.limit)) continue;
      RIF_RETURN_IF_ERROR(Sort(std::span(rows_).last(size)));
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
          const std::span<const Row> rows = std::span(rows_).subspan(begin, end - begin);
          const auto fill = [&](auto& column, auto value_of) {
            column.resize(rows.size());
            std::transform(rows.begin(), rows.end(), column.begin(), value_of);
          };
          fill(documents, [](const Row& row) { return row.document; });
          fill(offsets, [](const Row& row) { return row.place / 2; });
          if (options_.both_strands) fill(reverse, [](const Row& row) { return row.place % 2; });
          if (!alignments_.empty())
            fill(alignment_of_hit, [](const Row& row) { return row.alignment; });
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

  // Hits are mostly spread evenly, so one pass into as many buckets as rows nearly sorts them. It
  // needs a second array, which is not worth its memory for very many.
  absl::Status Sort(std::span<Row> rows) {
    constexpr size_t kLeastRows = 32;
    constexpr size_t kMostRows = 1 << 18;
    if (rows.size() < kLeastRows || rows.size() > kMostRows)
      return SortWithCheckpoints(rows.begin(), rows.end(), execution_);
    uint32_t all_documents = 0;
    uint64_t all_places = 0;
    for (const Row& row : rows) {
      all_documents |= row.document;
      all_places |= row.place;
    }
    // A row's bucket is the leading bits of its document and place.
    const int bits = std::bit_width(rows.size());
    const int document_bits = std::bit_width(all_documents);
    const int document_shift = std::max(document_bits - bits, 0);
    const int bits_of_place = std::max(bits - document_bits, 0);
    const int place_shift = std::max<int>(std::bit_width(all_places) - bits_of_place, 0);
    const auto bucket_of = [&](const Row& row) {
      return (row.document >> document_shift << bits_of_place) + (row.place >> place_shift);
    };
    bucket_ends_.assign((size_t{1} << bits) + 1, 0);
    for (const Row& row : rows) ++bucket_ends_[bucket_of(row) + 1];
    const uint32_t fullest = *std::max_element(bucket_ends_.begin(), bucket_ends_.end());
    std::partial_sum(bucket_ends_.begin(), bucket_ends_.end(), bucket_ends_.begin());
    unsorted_.assign(rows.begin(), rows.end());
    for (const Row& row : unsorted_) rows[bucket_ends_[bucket_of(row)]++] = row;
    for (size_t bucket = 0, begin = 0; fullest > 1 && begin < rows.size();
         begin = bucket_ends_[bucket++]) {
      if (bucket_ends_[bucket] - begin > 1)
        RIF_RETURN_IF_ERROR(SortWithCheckpoints(rows.begin() + begin,
                                                rows.begin() + bucket_ends_[bucket], execution_));
    }
    RIF_DCHECK(std::is_sorted(rows.begin(), rows.end()));
    return absl::OkStatus();
  }

  const LocateOptions options_;
  const Sink<AlignedChunk> sink_;
  const Execution& execution_;
  std::vector<Row> rows_;
  std::vector<Row> unsorted_;
  std::vector<uint32_t> bucket_ends_;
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
