#include "core/query/search/scout.h"

#include <algorithm>
#include <array>

#include "core/query/search/search_walk.h"

namespace rif {

absl::Status Scout(const TextIndex& index, Patterns patterns, const Execution& execution) {
  constexpr size_t kMostPatterns = 4;
  constexpr size_t kMostPieces = 32;
  constexpr uint64_t kLeastScoutedBytes = 1 << 21;
  constexpr size_t kCachedSteps = 1 << 16;
  if (patterns.size() > kMostPatterns || index.lf.shape().stored_bytes() < kLeastScoutedBytes) {
    return absl::OkStatus();
  }
  const size_t lead = index.kmers.k() + 1;
  const size_t most_pieces = kMostPieces / std::max<size_t>(patterns.size(), 1);
  std::array<std::string_view, kMostPieces> pieces;
  size_t count = 0;
  for (std::string_view pattern : patterns) {
    if (pattern.size() < 2 * lead) continue;
    pattern.remove_prefix(pattern.size() - std::min(pattern.size(), kCachedSteps));
    const size_t stride = std::max<size_t>(12, pattern.size() / most_pieces + 1);
    for (size_t begin = 0; begin + lead < pattern.size(); begin += stride) {
      pieces[count++] = pattern.substr(begin, stride + lead);
    }
  }
  if (count == 0) return absl::OkStatus();
  std::array<Range, kMostPieces> unused;
  return WalkSearches(index, {pieces.data(), count}, {}, unused.data(), execution);
}

}  // namespace rif
