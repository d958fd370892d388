#include "core/query/matching/both_strands.h"

#include <algorithm>

#include "core/base/status_macros.h"
#include "core/query/matching/segments.h"
#include "core/query/matching/statistics_walk.h"
#include "core/query/search/search.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

// An error parts two segments that overlap around it, where the walk would work twice.
Segments JoinOverlaps(const Segments& segments) {
  Segments joined;
  for (size_t i = 0; i < segments.texts.size(); ++i) {
    const std::string_view text = segments.texts[i];
    if (i > 0 && segments.queries[i] == joined.queries.back() &&
        text.begin() < joined.texts.back().end()) {
      joined.texts.back() = {joined.texts.back().begin(), text.end()};
    } else {
      joined.texts.push_back(text);
      joined.queries.push_back(segments.queries[i]);
    }
  }
  return joined;
}

class LengthFinder {
 public:
  LengthFinder(const TextIndex& index, Patterns queries, const Execution& execution)
      : index_(index), queries_(queries), execution_(execution) {
    for (const std::string_view query : queries) firsts_.push_back(firsts_.back() + query.size());
  }

  absl::StatusOr<std::vector<uint64_t>> Run() && {
    RIF_RETURN_IF_ERROR(GrowWithCheckpoints(lengths_, firsts_.back(), execution_));
    RIF_ASSIGN_OR_RETURN(Segments segments,
                         FindPromisingSegments(index_, queries_, longest_short_ + 1, execution_));
    segments = JoinOverlaps(segments);
    RIF_RETURN_IF_ERROR(FindLongMatches(segments));
    RIF_RETURN_IF_ERROR(FindShortMatches(segments));
    return std::move(lengths_);
  }

 private:
  uint64_t OffsetOf(const Segments& segments, size_t i) const {
    return segments.texts[i].data() - queries_[segments.queries[i]].data();
  }

  absl::Status FindLongMatches(const Segments& segments) {
    RIF_ASSIGN_OR_RETURN(const LongestMatches matches,
                         FindLongestMatches(index_, segments.texts, false, execution_));
    for (size_t i = 0, from = 0; i < segments.texts.size(); from += segments.texts[i++].size()) {
      uint64_t* lengths = &lengths_[firsts_[segments.queries[i]] + OffsetOf(segments, i)];
      for (size_t at = 0; at < segments.texts[i].size(); ++at) {
        RIF_RETURN_IF_ERROR(CheckpointAtStep(from + at, execution_));
        lengths[at] = matches.lengths[from + at];
      }
    }
    return absl::OkStatus();
  }

  absl::Status FindShortMatches(const Segments& segments) {
    // The search only tells that such a match is shorter than a k-mer.
    std::vector<std::pair<std::string_view, uint64_t>> below_k;
    const auto record = [&](const Range& range, std::string_view window, uint64_t end) {
      const uint64_t length = window.size() - range.unmatched;
      if (range.first.row == nullptr && length > 0) {
        below_k.emplace_back(window.substr(range.unmatched), end);
        return;
      }
      // What is left of a match after its first letter is one too.
      for (uint64_t left = length; left > 0 && lengths_[end - left] < left; --left)
        lengths_[end - left] = left;
    };
    SearchQueue searches(index_, {.shortest_suffix = 1}, record, execution_);
    for (size_t query = 0, next = 0; query < queries_.size(); ++query) {
      uint64_t done = 0;
      for (; next < segments.texts.size() && segments.queries[next] == query; ++next) {
        // A match that reaches out of a segment cannot hold the absent tile at its start.
        const uint64_t begin = OffsetOf(segments, next);
        if (begin > 0) RIF_RETURN_IF_ERROR(AddEnds(query, done, begin + tile_ - 2, searches));
        done = begin + segments.texts[next].size();
      }
      RIF_RETURN_IF_ERROR(AddEnds(query, done, queries_[query].size(), searches));
    }
    RIF_RETURN_IF_ERROR(searches.Flush());
    for (const auto& [window, end] : std::exchange(below_k, {}))
      RIF_RETURN_IF_ERROR(searches.Add(window, end));
    return searches.Flush();
  }

  // Searches the matches that end after `done`, up to `last`.
  absl::Status AddEnds(size_t query, uint64_t done, uint64_t last, SearchQueue& searches) const {
    for (uint64_t end = done + 1; end <= last; ++end) {
      RIF_RETURN_IF_ERROR(CheckpointAtStep(end, execution_));
      const uint64_t longest = std::min(end, longest_short_);
      if (lengths_[firsts_[(query ^ 1) + 1] - end] >= longest) continue;
      RIF_RETURN_IF_ERROR(
          searches.Add(queries_[query].substr(end - longest, longest), firsts_[query] + end));
    }
    return absl::OkStatus();
  }

  const TextIndex& index_;
  const Patterns queries_;
  const Execution& execution_;
  const uint64_t tile_ = ShortestTile(index_);
  // A longer match holds a whole tile, if they lie end to end.
  const uint64_t longest_short_ = 2 * tile_ - 2;
  std::vector<uint64_t> firsts_ = {0};  // Each query's first entry, and then the end.
  std::vector<uint64_t> lengths_;
};

}  // namespace

absl::StatusOr<std::vector<uint64_t>> FindMatchLengths(const TextIndex& index, Patterns queries,
                                                       const Execution& execution) {
  return LengthFinder(index, queries, execution).Run();
}

}  // namespace rif
