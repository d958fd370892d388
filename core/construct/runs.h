// The seam between sorting suffixes and writing tables: the BWT's runs with their samples.
#ifndef RIF_CORE_CONSTRUCT_RUNS_H_
#define RIF_CORE_CONSTRUCT_RUNS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "core/base/packed_array.h"
#include "core/construct/context.h"
#include "core/tables/sa_samples.h"

namespace rif {

struct Run {
  uint64_t symbol = 0;  // Before each of its suffixes; the terminator is before the whole text.
  uint64_t length = 0;
  uint64_t first = 0;  // The text positions of its first and last suffix.
  uint64_t last = 0;
};

// Adds `run` to `runs`, as part of the last one if their symbols agree.
inline void ExtendRuns(std::vector<Run>& runs, const Run& run) {
  if (runs.empty() || runs.back().symbol != run.symbol) return runs.push_back(run);
  runs.back().length += run.length;
  runs.back().last = run.last;
}

// Maximal runs, packed.
class Runs {
 public:
  // Gives their symbols and lengths in order.
  class Reader {
   public:
    explicit Reader(const Runs& runs) : runs_(runs), next_(runs.closed_.begin()) {}
    Run Next() {
      if (next_ == runs_.closed_.end()) return runs_.open_;
      const uint64_t symbol = Number();
      return {symbol, Number()};
    }

   private:
    uint64_t Number() {
      uint64_t number = *next_ & 0x7f;
      for (unsigned shift = 7; *next_++ >= 0x80; shift += 7)
        number |= uint64_t{*next_ & 0x7fU} << shift;
      return number;
    }

    const Runs& runs_;
    const uint8_t* next_;
  };

  // No position exceeds `largest`.
  explicit Runs(uint64_t largest) : samples_(0, BitsFor(largest)) {}

  // Merges as ExtendRuns does.
  void Add(const Run& run);

  uint64_t SaSample(uint64_t run, RunEnd end) const {
    return samples_[2 * run + (end == RunEnd::kLast)];
  }
  void DropSamples() { samples_ = {}; }

  uint64_t size() const { return size_; }
  uint64_t text_size() const { return text_size_; }
  uint64_t bytes() const { return samples_.view().Bytes().size() + closed_.size(); }
  // The peak while these runs become tables, at the usual sample distances.
  uint64_t TableMemory() const { return bytes() + 16 * size(); }

 private:
  LargeVector<uint8_t> closed_;  // The symbol and length of each but the last, 7 bits to a byte.
  Run open_;
  PackedVector samples_;
  uint64_t size_ = 0;
  uint64_t text_size_ = 0;
};

// The order of a text's suffixes, however it was found.
class SuffixOrder {
 public:
  virtual ~SuffixOrder() = default;
  virtual absl::StatusOr<Runs> ComputeRuns() = 0;
  // The ranks of the suffixes at `positions`, which ascend strictly. Call after ComputeRuns.
  virtual std::vector<uint64_t> RanksOf(std::span<const uint64_t> positions) = 0;
};

inline constexpr uint64_t kRunSlice = 1 << 17;

// Joins what produce(begin, end, runs) gives for the slices of [0, count), kRunSlice long, working
// on several at once. `held` is the memory that the caller holds meanwhile.
absl::StatusOr<Runs> CollectRuns(
    uint64_t text_size, uint64_t count, uint64_t held,
    absl::FunctionRef<void(uint64_t, uint64_t, std::vector<Run>&)> produce, BuildContext& context);

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_RUNS_H_
