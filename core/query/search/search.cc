#include "core/query/search/search.h"

#include <array>

#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/query/search/search_walk.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

size_t TotalBytes(Patterns patterns) {
  size_t bytes = 0;
  for (const std::string_view pattern : patterns) bytes += pattern.size();
  return bytes;
}

}  // namespace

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

StrandedPatterns::StrandedPatterns(const Alphabet& alphabet, Patterns patterns, bool both_strands)
    : all_(patterns) {
  if (!both_strands) return;
  reversed_.resize(TotalBytes(patterns));
  views_.reserve(2 * patterns.size());
  // U in a query to DNA, or T in one to RNA, matches nothing forwards, so it must not backwards.
  const char foreign = alphabet.PartnerOfA() == 'T' ? 'U' : 'T';
  const bool has_foreign = alphabet.SymbolOf(foreign) != Alphabet::kAbsent;
  char* next = reversed_.data();
  for (const std::string_view pattern : patterns) {
    pattern.copy(next, pattern.size());
    ReverseComplement({next, pattern.size()}, alphabet.PartnerOfA());
    for (const char letter : {foreign, static_cast<char>(foreign - 'A' + 'a')}) {
      for (size_t at = 0; !has_foreign && (at = pattern.find(letter, at)) != std::string_view::npos;
           ++at) {
        next[pattern.size() - 1 - at] = letter;
      }
    }
    views_.push_back(pattern);
    views_.emplace_back(next, pattern.size());
    next += pattern.size();
  }
  all_ = views_;
}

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
