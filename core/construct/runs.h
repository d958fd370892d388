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
  // No position or length exceeds `largest`.
  explicit Runs(uint64_t largest) : fields_(0, BitsFor(largest)) {}

  // Merges as ExtendRuns does.
  void Add(const Run& run);

  Run operator[](uint64_t index) const {
    return {symbols_[index], fields_[3 * index], fields_[3 * index + 1], fields_[3 * index + 2]};
  }
  uint64_t size() const { return symbols_.size(); }
  uint64_t text_size() const { return text_size_; }
  uint64_t bytes() const { return fields_.view().Bytes().size() + 2 * size(); }
  // The peak while these runs become tables.
  uint64_t TableMemory() const { return bytes() + 40 * size(); }

 private:
  LargeVector<uint16_t> symbols_;
  PackedVector fields_;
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
