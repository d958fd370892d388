#include "core/query/matching/segments.h"

#include <algorithm>

#include "core/base/status_macros.h"
#include "core/query/search/search.h"

namespace rif {

absl::StatusOr<Segments> FindPromisingSegments(const TextIndex& index, Patterns queries,
                                               uint64_t min_length, const Execution& execution) {
  Segments segments;
  const auto keep = [&](size_t query, size_t begin, size_t end) {
    if (end - begin < min_length) return;
    segments.texts.push_back(queries[query].substr(begin, end - begin));
    segments.queries.push_back(query);
  };
  const uint64_t tile = std::max(ShortestTile(index), min_length / 2);
  if (min_length < tile + 4) {
    for (size_t query = 0; query < queries.size(); ++query) keep(query, 0, queries[query].size());
    return segments;
  }
  const uint64_t stride = min_length - tile + 1;
  std::vector<bool> absent;
  const auto note = [&](const Range& range, std::string_view, uint64_t) {
    absent.push_back(range.count == 0);
  };
  SearchQueue tiles(index, {.counts_only = true}, note, execution);
  for (const std::string_view query : queries) {
    for (size_t at = 0; at + tile <= query.size(); at += stride)
      RIF_RETURN_IF_ERROR(tiles.Add(query.substr(at, tile)));
  }
  RIF_RETURN_IF_ERROR(tiles.Flush());
  for (size_t query = 0, number = 0; query < queries.size(); ++query) {
    size_t begin = 0;
    for (size_t at = 0; at + tile <= queries[query].size(); at += stride) {
      if (!absent[number++]) continue;
      keep(query, begin, at + tile - 1);
      begin = at + 1;
    }
    keep(query, begin, queries[query].size());
  }
  return segments;
}

}  // namespace rif
