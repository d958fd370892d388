#include "core/query/locate.h"

#include <memory>
#include <vector>

#include "core/base/status_macros.h"
#include "core/query/kernel.h"

namespace rif {
namespace {

// Consecutive suffixes: each one's position follows from the one before by phi.
struct Chain {
  const PackedArray* samples;  // Null if `position` is already known.
  uint64_t sample;
  uint64_t position;  // Until the sample is read: how far before it the chain starts.
  uint64_t begin;     // Where its hits go in the chunk.
  uint64_t end;
};

class ChainWalker {
 public:
  struct Lane {
    MoveTable::Cursor cursor;
    uint64_t* next;
    uint64_t* end;
  };

  ChainWalker(const MoveTable& phi, std::span<Chain> chains, uint64_t* positions)
      : phi_(phi), chains_(chains), positions_(positions) {
    for (size_t i = 0; i < 3 * kStage; ++i) Prepare(i);
  }

  bool Start(Lane& lane) {
    while (started_ < chains_.size()) {
      Prepare(started_ + 3 * kStage);
      const Chain& chain = chains_[started_++];
      positions_[chain.begin] = chain.position;
      if (chain.end - chain.begin == 1) continue;
      lane = {phi_.Move(phi_.Find(chain.position)), positions_ + chain.begin + 1,
              positions_ + chain.end};
      phi_.Prefetch(lane.cursor.row);
      return true;
    }
    return false;
  }

  bool Step(Lane& lane) {
    *lane.next++ = phi_.ExactPosition(lane.cursor);
    if (lane.next == lane.end) return false;
    lane.cursor = phi_.Move(phi_.Settle(lane.cursor));
    phi_.Prefetch(lane.cursor.row);
    return true;
  }

 private:
  static constexpr size_t kStage = 4;

  // A start takes three dependent reads, so three later chains each get one of them under way.
  void Prepare(size_t index) {
    if (index < chains_.size() && chains_[index].samples != nullptr) {
      chains_[index].samples->Prefetch(chains_[index].sample);
    }
    if (index - kStage < chains_.size()) {
      Chain& chain = chains_[index - kStage];
      if (chain.samples != nullptr)
        chain.position = (*chain.samples)[chain.sample] - chain.position;
      if (chain.end - chain.begin > 1) phi_.PrefetchDirectory(chain.position);
    }
    if (index - 2 * kStage < chains_.size()) {
      const Chain& chain = chains_[index - 2 * kStage];
      if (chain.end - chain.begin > 1) phi_.PrefetchBucket(chain.position);
    }
  }

  const MoveTable phi_;
  const std::span<Chain> chains_;
  uint64_t* const positions_;
  size_t started_ = 0;
};

// Plans chunks of chains, and walks and sends each when it is full.
class Locator {
 public:
  Locator(const TextIndex& index, const SearchOptions& options, uint64_t hits, Sink<HitChunk> sink,
          const Execution& execution)
      : index_(index),
        options_(options),
        sink_(sink),
        execution_(execution),
        capacity_(std::clamp<uint64_t>(hits, 1, kChunkRows)),
        offsets_(std::make_unique_for_overwrite<uint64_t[]>(capacity_)),
        documents_(std::make_unique_for_overwrite<uint64_t[]>(capacity_)) {}

  absl::Status BeginPattern(uint64_t pattern, uint64_t total) {
    if (size_ == capacity_ || groups_.size() == kChunkRows) RIF_RETURN_IF_ERROR(Flush());
    groups_.push_back({pattern, 0, total});
    return absl::OkStatus();
  }

  // Every run that starts inside the range has a sample, so a large range gives many chains.
  absl::Status AddRange(const Range& range, uint64_t wanted, bool reverse) {
    constexpr uint64_t kShortestChain = 128;
    const MoveTable& lf = index_.lf;
    Chain chain = {&index_.kmer_samples, range.kmer_slot, range.steps, 0, 0};
    if (range.sample_row != nullptr) {
      chain.samples = &index_.first_samples;
      chain.sample = lf.NumberOf(range.sample_row);
    }
    if (wanted >= 2 * kShortestChain) {
      const MoveTable::Cursor first = lf.Settle(range.first);
      uint64_t length = lf.Distance(first, lf.Last(first.row)) + 1;
      for (uint64_t row = lf.NumberOf(first.row) + 1;
           length + kShortestChain <= wanted && row < lf.shape().rows; ++row) {
        if (length >= kShortestChain && index_.first_samples[row] != index_.size()) {
          RIF_RETURN_IF_ERROR(AddChain(chain, length, reverse));
          wanted -= std::exchange(length, 0);
          chain = {&index_.first_samples, row, 0, 0, 0};
        }
        length += lf.Length(lf.RowAt(row));
      }
    }
    return AddChain(chain, wanted, reverse);
  }

  absl::Status Flush() {
    constexpr size_t kHitsWorthAThread = 8192;
    const size_t least = std::max<size_t>(32, kHitsWorthAThread * chains_.size() / (size_ + 1));
    RIF_RETURN_IF_ERROR(ForEachSlice(chains_.size(), least, chains_.size(), execution_,
                                     [&](size_t begin, size_t end) { return Walk(begin, end); }));
    if (options_.anchored) std::fill_n(offsets_.get(), size_, 0);
    RIF_RETURN_IF_ERROR(
        sink_({groups_, {{documents_.get(), size_}, {offsets_.get(), size_}, reverse_}}));
    groups_.clear();
    chains_.clear();
    reverse_.clear();
    size_ = 0;
    return Checkpoint(execution_);
  }

 private:
  absl::Status AddChain(Chain chain, uint64_t length, bool reverse) {
    for (bool resumed = false; length > 0; resumed = true) {
      if (size_ == capacity_) {
        const Group group = groups_.back();
        RIF_RETURN_IF_ERROR(Flush());
        groups_.push_back({group.pattern, 0, group.total});
      }
      if (resumed) {
        const MoveTable& phi = index_.phi;
        chain = {nullptr, 0, phi.ExactPosition(phi.Move(phi.Find(last_position_))), 0, 0};
      }
      const uint64_t taken = std::min(length, capacity_ - size_);
      chain.begin = size_;
      chain.end = size_ += taken;
      chains_.push_back(chain);
      groups_.back().size += taken;
      if (options_.both_strands) reverse_.resize(size_, reverse);
      length -= taken;
    }
    return absl::OkStatus();
  }

  absl::Status Walk(size_t begin, size_t end) {
    RIF_RETURN_IF_ERROR(Dispatch([&](auto) {
      ChainWalker walker(index_.phi, {&chains_[begin], end - begin}, offsets_.get());
      return Interleave<32>(walker, execution_);
    }));
    const uint64_t first = chains_[begin].begin;
    if (end == chains_.size()) last_position_ = offsets_[size_ - 1];
    index_.documents.Resolve({&offsets_[first], chains_[end - 1].end - first}, &documents_[first]);
    return absl::OkStatus();
  }

  const TextIndex& index_;
  const SearchOptions options_;
  const Sink<HitChunk> sink_;
  const Execution& execution_;
  const uint64_t capacity_;
  uint64_t size_ = 0;
  uint64_t last_position_ = 0;  // Of the last hit sent, for a chain that goes on.
  std::vector<Group> groups_;
  std::vector<Chain> chains_;
  std::unique_ptr<uint64_t[]> offsets_;
  std::unique_ptr<uint64_t[]> documents_;
  std::vector<uint8_t> reverse_;
};

}  // namespace

absl::Status LocateRanges(const TextIndex& index, std::span<const Range> ranges,
                          const SearchOptions& options, uint64_t limit, Sink<HitChunk> sink,
                          const Execution& execution) {
  // One spare place, so that patterns with no hits after the last hit share its chunk.
  uint64_t hits = 1;
  for (const Range& range : ranges) hits += std::min({range.count, limit, uint64_t{kChunkRows}});
  Locator locator(index, options, hits, sink, execution);
  const size_t strands = options.both_strands ? 2 : 1;
  for (size_t pattern = 0; pattern * strands < ranges.size(); ++pattern) {
    const std::span<const Range> own = ranges.subspan(pattern * strands, strands);
    RIF_RETURN_IF_ERROR(
        locator.BeginPattern(pattern, own[0].count + (strands == 2 ? own[1].count : 0)));
    uint64_t allowed = limit;
    for (size_t strand = 0; strand < strands; ++strand) {
      const uint64_t wanted = std::min(allowed, own[strand].count);
      if (wanted > 0) RIF_RETURN_IF_ERROR(locator.AddRange(own[strand], wanted, strand == 1));
      allowed -= wanted;
    }
  }
  return ranges.empty() ? absl::OkStatus() : locator.Flush();
}

}  // namespace rif
