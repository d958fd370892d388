#include "core/query/search/search.h"

#include <algorithm>

#include "core/base/status_macros.h"
#include "core/query/search/scout.h"
#include "core/query/search/search_walk.h"
#include "core/query/search/strands.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/slices.h"

namespace rif {

absl::StatusOr<std::vector<Range>> Search(const TextIndex& index, Patterns patterns,
                                          const SearchOptions& options,
                                          const Execution& execution) {
  const size_t strands = options.both_strands ? 2 : 1;
  std::vector<Range> ranges(patterns.size() * strands);
  constexpr size_t kBytesWorthAThread = 40'000;
  constexpr size_t kMostCopiedBytes = 1 << 25;  // For a slice's reverse complements.
  const size_t mean_bytes = TotalBytes(patterns) / (patterns.size() + 1) + 1;
  const size_t least = std::max(kLanes, kBytesWorthAThread / mean_bytes);
  const size_t most = std::min<size_t>(4096, kMostCopiedBytes / mean_bytes + 1);
  RIF_RETURN_IF_ERROR(
      ForEachSlice(patterns.size(), least, most, execution, [&](size_t begin, size_t end) {
        const StrandedPatterns slice(index.alphabet, patterns.subspan(begin, end - begin),
                                     options.both_strands);
        RIF_RETURN_IF_ERROR(Scout(index, slice.all(), execution));
        return WalkSearches(index, slice.all(), options, &ranges[begin * strands], execution);
      }));
  if (options.anchored && options.both_strands) {
    // A document that starts with a palindrome is still one document.
    for (size_t i = 0; i < ranges.size(); i += 2) {
      if (ranges[i].count > 0 && ranges[i].first.row == ranges[i + 1].first.row &&
          index.lf.Distance(ranges[i].first, ranges[i + 1].first) == 0) {
        ranges[i + 1].count = 0;
      }
    }
  }
  return ranges;
}

absl::Status SearchQueue::Flush() {
  RIF_RETURN_IF_ERROR(Checkpoint(execution_));
  RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges, Search(index_, patterns_, {}, execution_));
  for (size_t i = 0; i < ranges.size(); ++i) found_(ranges[i], patterns_[i], tags_[i]);
  patterns_.clear();
  tags_.clear();
  return absl::OkStatus();
}

}  // namespace rif
