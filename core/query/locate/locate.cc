#include "core/query/locate/locate.h"

#include <memory>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/query/chunks.h"
#include "core/query/locate/chains.h"
#include "core/query/locate/locate_walk.h"
#include "core/query/locate/selection.h"
#include "core/query/locate/sort_hits.h"
#include "core/query/search/strands.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/slices.h"

namespace rif {
namespace {

// In a chunk: enough for a chain in every lane, even where runs are long.
constexpr uint64_t kMostHits = 1 << 18;

// Plans chunks of chains, and walks and sends each when it is full.
class Locator {
 public:
  Locator(const TextIndex& index, const SearchOptions& options, uint64_t hits, Sink<HitChunk> sink,
          const Execution& execution)
      : index_(index),
        options_(options),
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

  absl::Status AddRange(const Range& range, uint64_t wanted, bool reverse) {
    Chain chain = {&index_.kmer_samples, range.kmer_slot, range.steps, 0, 0};
    if (range.sample_row != nullptr) {
      chain.samples = &index_.first_samples;
      chain.sample = index_.lf.NumberOf(range.sample_row);
    }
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
        chain = {nullptr, 0, phi.ExactPosition(phi.Move(phi.Find(last_position_))), 0, 0};
        first = lf.Find(lf.PositionOf(lf.Settle(first)) + added);
      }
      chain.begin = size_;
      chain.end = size_ += std::min(wanted - added, capacity_ - size_);
      cutter_.Add(chain, first);
      groups_.back().size += chain.length();
      if (options_.both_strands) reverse_.resize(size_, reverse);
    }
    return absl::OkStatus();
  }

  absl::Status Flush() {
    constexpr size_t kHitsWorthAThread = 8192;
    const std::vector<Chain> chains = cutter_.Take();
    const size_t shares = std::min({threads_, size_ / kHitsWorthAThread + 1, chains.size()});
    RIF_RETURN_IF_ERROR(ForEachSlice(shares, 1, 1, execution_, [&](size_t share, size_t) {
      return WalkChains(index_.phi, std::span(chains).subspan(share), shares, {offsets_, size_},
                        execution_);
    }));
    if (size_ > 0) last_position_ = offsets_[size_ - 1];
    RIF_RETURN_IF_ERROR(
        ForEachSlice(size_, kHitsWorthAThread, size_, execution_, [&](size_t begin, size_t end) {
          index_.documents.Resolve({&offsets_[begin], end - begin}, &documents_[begin]);
          return absl::OkStatus();
        }));
    if (options_.anchored) std::fill_n(offsets_, size_, 0);
    RIF_RETURN_IF_ERROR(sink_({groups_, {{documents_, size_}, {offsets_, size_}, reverse_}}));
    groups_.clear();
    reverse_.clear();
    size_ = 0;
    enough_ = kChunkRows * threads_;
    return Checkpoint(execution_);
  }

 private:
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
  const SearchOptions options_;
  const Sink<HitChunk> sink_;
  const Execution& execution_;
  const uint64_t threads_;
  const uint64_t capacity_;
  uint64_t enough_ = kChunkRows * threads_;
  uint64_t size_ = 0;
  uint64_t last_position_ = 0;  // Of the last hit sent, for a range that goes on.
  std::vector<Group> groups_;
  ChainCutter cutter_;
  std::unique_ptr<uint64_t[]>
      memory_;  // One block, which the allocator then keeps for the next call.
  uint64_t* const offsets_;
  uint64_t* const documents_;
  std::vector<uint8_t> reverse_;
};

absl::Status CheckWalkedHits(const StrandedRanges& ranges, uint64_t limit,
                             const Execution& execution) {
  for (uint64_t pattern = 0, all = 0; pattern < ranges.patterns(); ++pattern) {
    if ((all += std::min(limit, ranges.Count(pattern))) <= execution.max_hits) continue;
    return absl::ResourceExhaustedError(absl::StrCat("with pattern ", pattern, " the request has ",
                                                     all, " hits, and the limit is ",
                                                     execution.max_hits));
  }
  return absl::OkStatus();
}

absl::Status CheckSortedHits(std::span<const uint64_t> counts, uint64_t limit,
                             const Execution& execution) {
  for (size_t pattern = 0; pattern < counts.size(); ++pattern) {
    const uint64_t hits = std::min(limit, counts[pattern]);
    if (hits <= execution.max_sorted_hits) continue;
    return absl::ResourceExhaustedError(absl::StrCat("pattern ", pattern, " has ", hits,
                                                     " hits to sort, and the limit is ",
                                                     execution.max_sorted_hits));
  }
  return absl::OkStatus();
}

// A selection has to walk every hit.
absl::Status CountRanges(const TextIndex& index, std::span<const Range> ranges,
                         const SearchOptions& search, Selection& selection,
                         std::span<uint64_t> counts, const Execution& execution) {
  const StrandedRanges stranded(ranges, index.alphabet, search.both_strands);
  for (size_t i = 0; i < counts.size(); ++i)
    counts[i] = selection.everything() ? stranded.Count(i) : 0;
  if (selection.everything()) return absl::OkStatus();
  RIF_RETURN_IF_ERROR(CheckWalkedHits(stranded, kNoLimit, execution));
  return selection.Count(
      [&](Sink<HitChunk> hits) {
        return LocateRanges(index, ranges, search, kNoLimit, hits, execution);
      },
      counts);
}

}  // namespace

absl::Status LocateRanges(const TextIndex& index, std::span<const Range> ranges,
                          const SearchOptions& options, uint64_t limit, Sink<HitChunk> sink,
                          const Execution& execution) {
  // One spare place, so that patterns with no hits after the last hit share its chunk.
  uint64_t hits = 1;
  for (const Range& range : ranges) hits += std::min({range.count, limit, kMostHits});
  Locator locator(index, options, hits, sink, execution);
  const StrandedRanges stranded(ranges, index.alphabet, options.both_strands);
  for (size_t pattern = 0; pattern < stranded.patterns(); ++pattern) {
    const std::span<const Range> own = stranded.Of(pattern);
    RIF_RETURN_IF_ERROR(locator.BeginPattern(pattern, stranded.Count(pattern)));
    uint64_t allowed = limit;
    for (size_t strand = 0; strand < own.size(); ++strand) {
      const uint64_t wanted = std::min(allowed, own[strand].count);
      if (wanted > 0) RIF_RETURN_IF_ERROR(locator.AddRange(own[strand], wanted, strand > 0));
      allowed -= wanted;
    }
  }
  return ranges.empty() ? absl::OkStatus() : locator.Flush();
}

absl::Status CountPatterns(const TextIndex& index, Patterns patterns, bool both_strands,
                           DocumentGlobs in, std::span<uint64_t> counts,
                           const Execution& execution) {
  const SearchOptions search = {both_strands};
  RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges, Search(index, patterns, search, execution));
  Selection selection(index.documents, in, execution);
  return CountRanges(index, ranges, search, selection, counts, execution);
}

absl::Status LocatePatterns(const TextIndex& index, Patterns patterns, bool anchored,
                            const LocateOptions& options, Sink<HitChunk> sink,
                            const Execution& execution) {
  const SearchOptions search = {options.both_strands, anchored};
  RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges, Search(index, patterns, search, execution));
  Selection selection(index.documents, options.in, execution);
  std::vector<uint64_t> counts(patterns.size());
  RIF_RETURN_IF_ERROR(CountRanges(index, ranges, search, selection, counts, execution));
  if (options.sort) RIF_RETURN_IF_ERROR(CheckSortedHits(counts, options.limit, execution));
  RIF_RETURN_IF_ERROR(
      CheckWalkedHits({ranges, index.alphabet, options.both_strands}, options.limit, execution));
  const auto locate = [&](Sink<HitChunk> hits) {
    if (selection.everything())
      return LocateRanges(index, ranges, search, options.limit, hits, execution);
    const auto all = [&](Sink<HitChunk> unselected) {
      return LocateRanges(index, ranges, search, kNoLimit, unselected, execution);
    };
    return selection.Filter(all, counts, options.limit, hits);
  };
  return options.sort ? SortHits(locate, options, sink, execution) : locate(sink);
}

}  // namespace rif
