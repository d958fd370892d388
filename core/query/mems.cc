// Maximal exact matches, from the matching statistics of the parts of a query that can hold one.
#include <algorithm>
#include <utility>
#include <vector>

#include "core/base/status_macros.h"
#include "core/query/locate.h"
#include "core/query/matcher.h"
#include "core/query/matching.h"
#include "core/query/regroup.h"
#include "core/query/search.h"

namespace rif {
namespace {

// Parts of queries, ordered by query.
struct Segments {
  std::vector<std::string_view> texts;
  std::vector<size_t> queries;
};

// Lays tiles over each query so closely that a long enough match contains a whole one, and keeps
// the stretches around the tiles that occur. That drops the wrong strand of a read for a few
// searches.
absl::StatusOr<Segments> FindPromisingSegments(const TextIndex& index, Patterns queries,
                                               uint64_t min_length, const Execution& execution) {
  Segments segments;
  const auto keep = [&](size_t query, size_t begin, size_t end) {
    if (end - begin < min_length) return;
    segments.texts.push_back(queries[query].substr(begin, end - begin));
    segments.queries.push_back(query);
  };
  // Long enough to be absent by chance.
  const uint64_t tile = std::max(index.kmers.k() + 7, min_length / 2);
  if (min_length < tile + 4) {
    for (size_t query = 0; query < queries.size(); ++query) keep(query, 0, queries[query].size());
    return segments;
  }
  const uint64_t stride = min_length - tile + 1;
  std::vector<std::string_view> tiles;
  for (const std::string_view query : queries) {
    for (size_t at = 0; at + tile <= query.size(); at += stride)
      tiles.push_back(query.substr(at, tile));
  }
  RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges, Search(index, tiles, {}, execution));
  const Range* range = ranges.data();
  for (size_t query = 0; query < queries.size(); ++query) {
    size_t begin = 0;
    for (size_t at = 0; at + tile <= queries[query].size(); at += stride) {
      if ((range++)->count > 0) continue;
      keep(query, begin, at + tile - 1);
      begin = at + 1;
    }
    keep(query, begin, queries[query].size());
  }
  return segments;
}

struct MemTable {
  std::vector<Group> groups;
  std::vector<uint64_t> starts;
  std::vector<uint64_t> ends;
  std::vector<std::string_view> texts;
};

absl::StatusOr<MemTable> FindMemsOfBlock(const TextIndex& index, Patterns block, uint64_t first,
                                         const MemOptions& options, const Execution& execution) {
  const uint64_t min_length = std::max<uint64_t>(options.min_length, 1);
  const size_t strand_count = options.both_strands ? 2 : 1;
  const StrandedPatterns strands(index.alphabet, block, options.both_strands);
  RIF_ASSIGN_OR_RETURN(const Segments segments,
                       FindPromisingSegments(index, strands.all(), min_length, execution));
  RIF_ASSIGN_OR_RETURN(const LongestMatches matches,
                       FindLongestMatches(index, segments.texts, false, execution));
  MemTable table;
  const uint64_t* lengths = matches.lengths.data();
  std::vector<std::pair<uint64_t, uint64_t>> found;
  for (size_t query = 0, segment = 0; query < block.size(); ++query) {
    const size_t size = block[query].size();
    found.clear();
    for (; segment < segments.texts.size() && segments.queries[segment] / strand_count == query;
         ++segment) {
      const size_t strand = segments.queries[segment];
      const std::string_view text = segments.texts[segment];
      for (size_t i = 0; i < text.size(); ++i) {
        if (lengths[i] < min_length || (i > 0 && lengths[i - 1] > lengths[i])) continue;
        const uint64_t start = text.data() - strands.all()[strand].data() + i;
        const uint64_t forward_start =
            strand % strand_count == 0 ? start : size - start - lengths[i];
        found.emplace_back(forward_start, forward_start + lengths[i]);
      }
      lengths += text.size();
    }
    // A match on one strand may lie inside a longer one on the other.
    std::ranges::sort(found, {}, [](const auto& mem) { return std::pair(mem.first, ~mem.second); });
    const size_t before = table.starts.size();
    for (const auto& [start, end] : found) {
      if (table.starts.size() > before && end <= table.ends.back()) continue;
      table.starts.push_back(start);
      table.ends.push_back(end);
      table.texts.push_back(block[query].substr(start, end - start));
    }
    table.groups.push_back(
        {first + query, table.starts.size() - before, table.starts.size() - before});
  }
  return table;
}

}  // namespace

absl::Status SendMems(const TextIndex& index, Patterns queries, const MemOptions& options,
                      Sink<SubstringChunk> sink, const Execution& execution) {
  const SearchOptions search = {.both_strands = options.both_strands};
  const uint64_t most_rows =
      kChunkRows / std::clamp<uint64_t>(options.max_positions, 1, kChunkRows);
  return ForEachQueryBlock(queries, execution, [&](Patterns block, uint64_t first) -> absl::Status {
    RIF_ASSIGN_OR_RETURN(const MemTable table,
                         FindMemsOfBlock(index, block, first, options, execution));
    return SendInChunks(
        table.groups, most_rows, [&](auto groups, uint64_t begin, uint64_t end) -> absl::Status {
          const size_t rows = end - begin;
          RIF_ASSIGN_OR_RETURN(
              const std::vector<Range> ranges,
              Search(index, {table.texts.data() + begin, rows}, search, execution));
          std::vector<uint64_t> counts(rows);
          std::vector<uint64_t> documents;
          std::vector<uint64_t> offsets;
          std::vector<uint8_t> reverse;
          const auto gather = [&](const HitChunk& chunk) {
            for (const Group& group : chunk.groups) counts[group.pattern] = group.total;
            documents.insert(documents.end(), chunk.hits.documents.begin(),
                             chunk.hits.documents.end());
            offsets.insert(offsets.end(), chunk.hits.offsets.begin(), chunk.hits.offsets.end());
            reverse.insert(reverse.end(), chunk.hits.reverse.begin(), chunk.hits.reverse.end());
            return absl::OkStatus();
          };
          RIF_RETURN_IF_ERROR(
              LocateRanges(index, ranges, search, options.max_positions, gather, execution));
          return sink({groups,
                       {table.starts.data() + begin, rows},
                       {table.ends.data() + begin, rows},
                       counts,
                       {documents, offsets, reverse}});
        });
  });
}

}  // namespace rif
