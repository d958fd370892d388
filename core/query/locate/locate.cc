#include "core/query/locate/locate.h"

#include <memory>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/query/chunks.h"
#include "core/query/locate/chains.h"
#include "core/query/locate/locate_walk.h"
#include "core/query/locate/sort_hits.h"
#include "core/query/pattern_error.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/slices.h"

namespace rif {
namespace {

// In a chunk: enough for a chain in every lane, even where runs are long.
constexpr uint64_t kMostHits = 1 << 18;

// Plans chunks of chains, and walks and sends each when it is full.
class Locator {
 public:
  Locator(const TextIndex& index, const PatternRanges& ranges, uint64_t hits,
          Sink<AlignedChunk> sink, const Execution& execution)
      : index_(index),
        ranges_(ranges),
        sink_(sink),
        execution_(execution),
        threads_(execution.pool == nullptr ? 1 : execution.pool->threads()),
        capacity_(std::clamp<uint64_t>(hits, 1, kMostHits)),
        cutter_(index),
        memory_(std::make_unique_for_overwrite<uint64_t[]>(2 * capacity_ + 3 * kBlockLanes)),
        offsets_(Aligned(memory_.get())),
        documents_(Aligned(offsets_ + capacity_ + kBlockLanes)) {}

  absl::Status BeginPattern(uint64_t pattern, uint64_t total) {
    if (size_ == capacity_ || groups_.size() == kChunkRows || HasEnough())
      RIF_RETURN_IF_ERROR(Flush());
    groups_.push_back({pattern, 0, total});
    return absl::OkStatus();
  }

  absl::Status AddRange(const Range& range, uint64_t wanted, const RangeLabel& label) {
    using enum Chain::Toehold;
    Chain chain = {kKmer, 0, range.kmer_slot, range.steps, 0, 0};
    if (range.sample_row != nullptr)
      chain = {kRun, 0, index_.lf.NumberOf(range.sample_row), range.steps, 0, 0};
    const MoveTable& lf = index_.lf;
    for (uint64_t added = 0; added < wanted; added += chain.length()) {
      if (size_ == capacity_) {
        const Group group = groups_.back();
        RIF_RETURN_IF_ERROR(Flush());
        groups_.push_back({group.pattern, 0, group.total});
      }
      MoveTable::Cursor first = range.first;
      if (added > 0) {
        const MoveTable& phi = index_.phi;
        const uint64_t next = phi.ExactPosition(phi.Move(phi.Find(last_position_)));
        chain = {next == last_position_ ? kHole : kPosition, 0, next, 0, 0, 0};
        first = lf.Find(lf.PositionOf(lf.Settle(first)) + added);
      }
      chain.origin = origins_.size();
      chain.begin = size_;
      origins_.push_back({first, chain.begin});
      chain.end = size_ += std::min(wanted - added, capacity_ - size_);
      cutter_.Add(chain, first);
      groups_.back().size += chain.length();
      if (ranges_.both_strands) reverse_.resize(size_, label.reverse);
      if (!ranges_.alignments.empty()) alignment_of_hit_.resize(size_, label.alignment);
      if (label.skip > 0) skips_.push_back({chain.begin, chain.end, label.skip});
    }
    return absl::OkStatus();
  }

  absl::Status Flush() {
    constexpr size_t kHitsWorthAThread = 8192;
    const std::vector<Chain> chains = cutter_.Take();
    const size_t shares = std::min({threads_, size_ / kHitsWorthAThread + 1, chains.size()});
    RIF_RETURN_IF_ERROR(ForEachSlice(shares, 1, 1, execution_, [&](size_t share, size_t) {
      return WalkChains(index_, std::span(chains).subspan(share), shares, origins_,
                        {offsets_, size_}, execution_);
    }));
    if (size_ > 0) last_position_ = offsets_[size_ - 1];
    for (const Skip& skip : skips_) {
      for (uint32_t hit = skip.begin; hit < skip.end; ++hit) offsets_[hit] += skip.letters;
    }
    RIF_RETURN_IF_ERROR(
        ForEachSlice(size_, kHitsWorthAThread, size_, execution_, [&](size_t begin, size_t end) {
          index_.documents.Resolve({&offsets_[begin], end - begin}, &documents_[begin]);
          return absl::OkStatus();
        }));
    if (ranges_.anchored) std::fill_n(offsets_, size_, 0);
    RIF_RETURN_IF_ERROR(sink_({{groups_, {{documents_, size_}, {offsets_, size_}, reverse_}},
                               alignment_of_hit_,
                               ranges_.alignments}));
    groups_.clear();
    reverse_.clear();
    alignment_of_hit_.clear();
    skips_.clear();
    origins_.clear();
    size_ = 0;
    enough_ = least_chunk_;
    return Checkpoint(execution_);
  }

 private:
  struct Skip {
    uint32_t begin;
    uint32_t end;
    uint32_t letters;
  };

  static uint64_t* Aligned(uint64_t* words) {
    return words + (0 - reinterpret_cast<uintptr_t>(words)) % 64 / 8;
  }

  // A small chunk stays in the cache, but a long chain needs many others beside it.
  bool HasEnough() {
    if (size_ < enough_) return false;
    enough_ = uint64_t{cutter_.Cut()} * (kLanes / 2) * threads_;
    return size_ >= enough_;
  }

  const TextIndex& index_;
  const PatternRanges& ranges_;
  const Sink<AlignedChunk> sink_;
  const Execution& execution_;
  const uint64_t threads_;
  const uint64_t capacity_;
  // Holes cut chains short, so that more are needed to keep the lanes full.
  const uint64_t least_chunk_ = kChunkRows * threads_ * (index_.first_samples.dense() ? 1 : 2);
  uint64_t enough_ = least_chunk_;
  uint64_t size_ = 0;
  uint64_t last_position_ = 0;  // Of the last hit sent, for a range that goes on.
  std::vector<Group> groups_;
  ChainCutter cutter_;
  std::vector<ChainOrigin> origins_;
  // One block, which the allocator then keeps for the next call.
  std::unique_ptr<uint64_t[]> memory_;
  uint64_t* const offsets_;
  uint64_t* const documents_;
  std::vector<uint8_t> reverse_;
  std::vector<uint32_t> alignment_of_hit_;
  std::vector<Skip> skips_;
};

absl::Status CheckWalkedHits(const PatternRanges& ranges, uint64_t limit,
                             const Execution& execution) {
  for (uint64_t pattern = 0, all = ranges.earlier_hits; pattern < ranges.patterns(); ++pattern) {
    if ((all += std::min(limit, ranges.Count(pattern))) <= execution.max_hits) continue;
    return PatternPastALimit(absl::StrCat("with pattern ", ranges.earlier_patterns + pattern,
                                          " the request has ", all, " hits, and the limit is ",
                                          execution.max_hits));
  }
  return absl::OkStatus();
}

absl::Status CheckSortedHits(std::span<const uint64_t> counts, uint64_t earlier_patterns,
                             uint64_t limit, const Execution& execution) {
  for (size_t pattern = 0; pattern < counts.size(); ++pattern) {
    const uint64_t hits = std::min(limit, counts[pattern]);
    if (hits <= execution.max_sorted_hits) continue;
    return PatternPastALimit(absl::StrCat("pattern ", earlier_patterns + pattern, " has ", hits,
                                          " hits to sort, and the limit is ",
                                          execution.max_sorted_hits));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status LocateRanges(const TextIndex& index, const PatternRanges& ranges, uint64_t limit,
                          Sink<AlignedChunk> sink, const Execution& execution) {
  // One spare place, so that patterns with no hits after the last hit share its chunk.
  uint64_t hits = 1;
  for (const Range& range : ranges.ranges) hits += std::min({range.count, limit, kMostHits});
  Locator locator(index, ranges, hits, sink, execution);
  const size_t patterns = ranges.patterns();
  for (size_t pattern = 0; pattern < patterns; ++pattern) {
    RIF_RETURN_IF_ERROR(locator.BeginPattern(pattern, ranges.Count(pattern)));
    uint64_t allowed = limit;
    for (size_t i = ranges.Begin(pattern); i < ranges.End(pattern); ++i) {
      const uint64_t wanted = std::min(allowed, ranges.ranges[i].count);
      if (wanted > 0)
        RIF_RETURN_IF_ERROR(locator.AddRange(ranges.ranges[i], wanted, ranges.Label(pattern, i)));
      allowed -= wanted;
    }
  }
  return patterns == 0 ? absl::OkStatus() : locator.Flush();
}

absl::Status CountSelected(const TextIndex& index, const PatternRanges& ranges,
                           Selection& selection, std::span<uint64_t> counts,
                           const Execution& execution) {
  for (size_t i = 0; i < counts.size(); ++i)
    counts[i] = selection.everything() ? ranges.Count(i) : 0;
  if (selection.everything()) return absl::OkStatus();
  RIF_RETURN_IF_ERROR(CheckWalkedHits(ranges, kNoLimit, execution));
  return selection.Count(
      [&](Sink<AlignedChunk> hits) {
        return LocateRanges(index, ranges, kNoLimit, hits, execution);
      },
      counts);
}

absl::Status CountByAlignment(const TextIndex& index, const PatternRanges& ranges,
                              Selection& selection, std::span<uint64_t> counts,
                              const Execution& execution) {
  if (selection.everything()) {
    for (size_t i = 0; i < ranges.ranges.size(); ++i)
      counts[ranges.labels[i].alignment] += ranges.ranges[i].count;
    return absl::OkStatus();
  }
  RIF_RETURN_IF_ERROR(CheckWalkedHits(ranges, kNoLimit, execution));
  return LocateRanges(
      index, ranges, kNoLimit,
      [&](const AlignedChunk& chunk) {
        return selection.ForEachIn(chunk.hits.documents,
                                   [&](size_t hit) { ++counts[chunk.alignment_of_hit[hit]]; });
      },
      execution);
}

absl::Status LocateSelected(const TextIndex& index, const PatternRanges& ranges,
                            Selection& selection, const LocateOptions& options,
                            Sink<AlignedChunk> sink, const Execution& execution) {
  std::vector<uint64_t> counts(ranges.patterns());
  RIF_RETURN_IF_ERROR(CountSelected(index, ranges, selection, counts, execution));
  if (options.sort)
    RIF_RETURN_IF_ERROR(CheckSortedHits(counts, ranges.earlier_patterns, options.limit, execution));
  RIF_RETURN_IF_ERROR(CheckWalkedHits(ranges, options.limit, execution));
  const auto locate = [&](Sink<AlignedChunk> hits) {
    if (selection.everything()) return LocateRanges(index, ranges, options.limit, hits, execution);
    const auto all = [&](Sink<AlignedChunk> unselected) {
      return LocateRanges(index, ranges, kNoLimit, unselected, execution);
    };
    return selection.Filter(all, counts, options.limit, hits);
  };
  return options.sort ? SortHits(locate, options, sink, execution) : locate(sink);
}

absl::Status CountPatterns(const TextIndex& index, Patterns patterns, bool both_strands,
                           DocumentGlobs in, std::span<uint64_t> counts,
                           const Execution& execution) {
  const SearchOptions search = {.both_strands = both_strands, .counts_only = in.empty()};
  RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges, Search(index, patterns, search, execution));
  Selection selection(index.documents, in, execution);
  return CountSelected(index, PatternRanges::Exact(index.alphabet, ranges, search), selection,
                       counts, execution);
}

absl::Status LocatePatterns(const TextIndex& index, Patterns patterns, bool anchored,
                            const LocateOptions& options, Sink<AlignedChunk> sink,
                            const Execution& execution) {
  const SearchOptions search = {options.both_strands, anchored};
  RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges, Search(index, patterns, search, execution));
  Selection selection(index.documents, options.in, execution);
  return LocateSelected(index, PatternRanges::Exact(index.alphabet, ranges, search), selection,
                        options, sink, execution);
}

}  // namespace rif
