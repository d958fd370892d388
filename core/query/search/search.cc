#include "core/query/search/search.h"

#include <algorithm>

#include "core/base/status_macros.h"
#include "core/query/search/scout.h"
#include "core/query/search/search_walk.h"
#include "core/query/search/strands.h"
#include "core/query/search/stride_search.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/slices.h"

namespace rif {
namespace {

bool SameStart(const MoveTable& lf, const Range& left, const Range& right) {
  const MoveTable::Cursor first = lf.Settle(left.first);
  return first.row == lf.Settle(right.first).row && lf.Distance(first, right.first) == 0;
}

}  // namespace

absl::StatusOr<std::vector<Range>> Search(const TextIndex& index, Patterns patterns,
                                          const SearchOptions& options,
                                          const Execution& execution) {
  const size_t forms = FormsOfAPattern(index.alphabet, options.both_strands);
  std::vector<Range> ranges;
  RIF_RETURN_IF_ERROR(GrowWithCheckpoints(ranges, patterns.size() * forms, execution));
  constexpr size_t kBytesWorthAThread = 40'000;
  constexpr size_t kMostCopiedBytes = 1 << 25;  // For a slice's reverse complements.
  const size_t mean_bytes = TotalBytes(patterns) / (patterns.size() + 1) + 1;
  const size_t least = std::max(kLanes, kBytesWorthAThread / mean_bytes);
  const size_t most = std::min<size_t>(4096, kMostCopiedBytes / mean_bytes + 1);
  RIF_RETURN_IF_ERROR(
      ForEachSlice(patterns.size(), least, most, execution, [&](size_t begin, size_t end) {
        const StrandedPatterns slice(index.alphabet, patterns.subspan(begin, end - begin),
                                     options.both_strands);
        if (StridesPay(index, slice.all(), options))
          return SearchInStrides(index, slice.all(), options, &ranges[begin * forms], execution);
        RIF_RETURN_IF_ERROR(Scout(index, slice.all(), execution));
        return WalkSearches(index, slice.all(), options, &ranges[begin * forms], execution);
      }));
  if (options.anchored && options.both_strands) {
    // A document that starts with a palindrome is still one document.
    for (size_t i = 0; i < ranges.size(); ++i) {
      const Range& forward = ranges[i - i % forms];
      if (i % forms != 0 && forward.count > 0 && ranges[i].count > 0 &&
          SameStart(index.lf, forward, ranges[i]))
        ranges[i].count = 0;
    }
  }
  return ranges;
}

absl::Status SearchQueue::Flush() {
  RIF_RETURN_IF_ERROR(Checkpoint(execution_));
  RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges,
                       Search(index_, patterns_, options_, execution_));
  for (size_t i = 0; i < ranges.size(); ++i) found_(ranges[i], patterns_[i], tags_[i]);
  patterns_.clear();
  tags_.clear();
  return absl::OkStatus();
}

}  // namespace rif
