#include "core/query/matching/mem_search.h"

#include "core/base/status_macros.h"
#include "core/query/search/search.h"
#include "core/query/search/strands.h"

namespace rif {
namespace {

constexpr size_t kShortestShared = 256;
constexpr size_t kMostRememberedViews = 1 << 14;

}  // namespace

std::string_view MemSearch::View(std::string_view text, uint64_t form, uint64_t position) {
  if (text.size() < kShortestShared || position == kNoLimit) return text;
  if (views_.size() == kMostRememberedViews) views_.clear();
  return {views_.try_emplace({form, position, text.size()}, text.data()).first->second,
          text.size()};
}

absl::StatusOr<std::vector<Range>> MemSearch::Ranges(Patterns views) {
  const SearchOptions options = {.both_strands = both_strands_};
  if (views_.empty()) return Search(index_, views, options, execution_);
  const size_t forms = FormsOfAPattern(index_.alphabet, both_strands_);
  if (ranges_.size() >= kMostRememberedViews * forms) {
    known_.clear();
    ranges_.clear();
  }
  std::vector<std::string_view> fresh;
  std::vector<size_t> places;
  for (const std::string_view view : views) {
    const auto [entry, added] =
        known_.try_emplace({view.data(), view.size()}, ranges_.size() + fresh.size() * forms);
    if (added) fresh.push_back(view);
    places.push_back(entry->second);
  }
  RIF_ASSIGN_OR_RETURN(std::vector<Range> ranges, Search(index_, fresh, options, execution_));
  ranges_.insert(ranges_.end(), ranges.begin(), ranges.end());
  ranges.clear();
  for (const size_t place : places)
    ranges.insert(ranges.end(), ranges_.begin() + place, ranges_.begin() + place + forms);
  return ranges;
}

}  // namespace rif
