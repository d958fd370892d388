#include "core/query/locate.h"

#include <memory>
#include <vector>

#include "core/base/status_macros.h"
#include "core/query/kernel.h"

namespace rif {
namespace {

// In a chunk: enough for a chain in every lane, even where runs are long.
constexpr uint64_t kMostHits = 1 << 18;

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
  ChainWalker(const MoveTable& phi, std::span<Chain> chains, uint64_t* positions)
      : phi_(phi), chains_(chains), positions_(positions) {}

  bool Start(size_t lane) {
    while (started_ < chains_.size()) {
      if (started_ % kGroup == 0) Prepare(started_);
      const Chain& chain = chains_[started_++];
      positions_[chain.begin] = chain.position;
      if (chain.end - chain.begin == 1) continue;
      lanes_.row.at[lane] = AddressOf(phi_.Find(chain.position).row);
      lanes_.position.at[lane] = chain.position;
      lanes_.output.at[lane] = AddressOf(positions_ + chain.begin);
      lanes_.last_output.at[lane] = AddressOf(positions_ + chain.end - 1);
      return true;
    }
    return false;
  }

  uint64_t Sweep(size_t begin, size_t end) { return step_(layout_, lanes_, begin, end); }
  bool Step(size_t /*lane*/) { return false; }
  void Copy(size_t from, size_t to) { CopyLane(lanes_, from, to); }

 private:
  static constexpr size_t kGroup = 32;

  // A start takes three dependent reads. Each is made for a group of chains, so that they overlap.
  void Prepare(size_t begin) {
    const std::span<Chain> group = chains_.subspan(begin, std::min(kGroup, chains_.size() - begin));
    for (Chain& chain : group) {
      if (chain.samples != nullptr)
        chain.position = (*chain.samples)[chain.sample] - chain.position;
    }
    for (const Chain& chain : group) {
      if (chain.end - chain.begin > 1) phi_.PrefetchBucket(chain.position);
    }
  }

  LocateLanes lanes_;
  const MoveTable& phi_;
  const RowLayout layout_ = phi_.layout();
  const decltype(LaneSteps::locate) step_ = StepsInUse().locate;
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
        capacity_(std::clamp<uint64_t>(hits, 1, kMostHits)),
        offsets_(std::make_unique_for_overwrite<uint64_t[]>(2 * capacity_)),
        documents_(&offsets_[capacity_]) {}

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
    uint64_t added = 0;
    if (wanted >= 2 * kShortestChain) {
      RIF_RETURN_IF_ERROR(
          ForEachSampleIn(range.first, wanted, [&](uint64_t offset, uint64_t row, uint64_t steps) {
            if (offset < added + kShortestChain || offset + kShortestChain > wanted)
              return absl::OkStatus();
            const Chain before =
                std::exchange(chain, {&index_.first_samples, row, 0 - steps, 0, 0});
            return AddChain(before, offset - std::exchange(added, offset), reverse);
          }));
    }
    return AddChain(chain, wanted - added, reverse);
  }

  absl::Status Flush() {
    constexpr size_t kHitsWorthAThread = 8192;
    const size_t least = std::max(kLanes, kHitsWorthAThread * chains_.size() / (size_ + 1));
    RIF_RETURN_IF_ERROR(ForEachSlice(chains_.size(), least, chains_.size(), execution_,
                                     [&](size_t begin, size_t end) { return Walk(begin, end); }));
    if (options_.anchored) std::fill_n(offsets_.get(), size_, 0);
    RIF_RETURN_IF_ERROR(sink_({groups_, {{documents_, size_}, {offsets_.get(), size_}, reverse_}}));
    groups_.clear();
    chains_.clear();
    reverse_.clear();
    size_ = 0;
    return Checkpoint(execution_);
  }

 private:
  static constexpr uint64_t kShortestChain = 128;

  // Consecutive suffixes of a range, after some steps of LF.
  struct Part {
    MoveTable::Cursor first;
    uint64_t offset;  // In the range.
    uint64_t length;
    uint64_t steps;
  };

  // Each run that starts among `length` suffixes has a sample, and so can start a chain. A long run
  // has none inside, but LF keeps its suffixes together until their contexts differ. Calls
  // found(offset, row, steps) in order: the suffix at `offset` starts `steps` after the row's
  // sample.
  template <typename Found>
  absl::Status ForEachSampleIn(MoveTable::Cursor first, uint64_t length, Found found) {
    constexpr uint64_t kLongRun = 3000;
    constexpr uint64_t kHitsPerStep = 256;
    const MoveTable& lf = index_.lf;
    const MoveTable::Row last_row = lf.RowAt(lf.shape().rows - 1);
    parts_.assign({{first, 0, length, 0}});
    while (!parts_.empty()) {
      Part part = parts_.back();
      parts_.pop_back();
      part.first = lf.Settle(part.first);
      MoveTable::Row row = part.first.row;
      const uint64_t symbol = lf.Symbol(row);
      uint64_t run = lf.Distance(part.first, lf.Last(row)) + 1;
      if (part.offset > 0 && lf.Symbol(row - lf.stride()) != symbol && run == lf.Length(row)) {
        RIF_RETURN_IF_ERROR(found(part.offset, lf.NumberOf(row), part.steps));
      }
      while (run < part.length && row < last_row) {
        row += lf.stride();
        if (lf.Symbol(row) == symbol) {
          run += lf.Length(row);
          continue;
        }
        parts_.push_back({lf.First(row), part.offset + run, part.length - run, part.steps});
        part.length = run;
      }
      if (part.length >= kLongRun &&
          part.steps < std::min<uint64_t>(part.length / kHitsPerStep, 64) &&
          symbol >= kFirstLetter) {
        parts_.push_back({lf.Move(part.first), part.offset, part.length, part.steps + 1});
      }
    }
    return absl::OkStatus();
  }

  // A smaller chunk stays in the cache.
  bool HasEnough() const {
    const size_t threads = execution_.pool == nullptr ? 1 : execution_.pool->threads();
    return size_ >= kChunkRows && chains_.size() >= 2 * kLanes * threads;
  }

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
    ChainWalker walker(index_.phi, {&chains_[begin], end - begin}, offsets_.get());
    RIF_RETURN_IF_ERROR(Interleave(walker, size_, execution_));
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
  std::vector<Part> parts_;
  std::unique_ptr<uint64_t[]> offsets_;
  uint64_t* documents_;  // In the same block, which the allocator then keeps for the next call.
  std::vector<uint8_t> reverse_;
};

}  // namespace

absl::Status LocateRanges(const TextIndex& index, std::span<const Range> ranges,
                          const SearchOptions& options, uint64_t limit, Sink<HitChunk> sink,
                          const Execution& execution) {
  // One spare place, so that patterns with no hits after the last hit share its chunk.
  uint64_t hits = 1;
  for (const Range& range : ranges) hits += std::min({range.count, limit, kMostHits});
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
