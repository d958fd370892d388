// A run-length encoded string that grows by insertion, with a sample for the first byte of each
// run.
#ifndef RIF_CORE_LZ77_DYNAMIC_RUNS_H_
#define RIF_CORE_LZ77_DYNAMIC_RUNS_H_

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace rif {

// A B+-tree: memory in proportion to the runs, and each operation in time logarithmic in them.
class DynamicRuns {
 public:
  struct Rank {
    uint64_t before = 0;  // Occurrences before the position.
    bool here = false;    // Whether the position itself has the byte.
  };

  DynamicRuns();
  ~DynamicRuns();

  Rank RankOf(uint8_t byte, uint64_t position) const;
  // The sample of the run with occurrence number `rank` of `byte`, which must exist.
  uint64_t SampleOf(uint8_t byte, uint64_t rank) const;
  // `next_sample` is that of the byte now at `position`, which may come to start a run.
  void Insert(uint64_t position, uint8_t byte, uint64_t sample, uint64_t next_sample);

  uint64_t CountOf(uint8_t byte) const { return counts_[byte]; }
  uint64_t CountBelow(uint8_t byte) const;

 private:
  struct Node;

  void SplitChild(Node& parent, size_t child) const;
  void Recount(Node& parent, size_t child) const;

  std::unique_ptr<Node> root_;
  std::array<uint64_t, 256> counts_ = {};
  std::array<uint64_t, 257> partial_counts_ = {};  // A Fenwick tree of those.
  std::array<uint8_t, 256> columns_ = {};          // Bytes are numbered as they first appear.
  size_t column_count_ = 0;
};

}  // namespace rif

#endif  // RIF_CORE_LZ77_DYNAMIC_RUNS_H_
