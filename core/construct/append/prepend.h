// Puts text in front of an indexed text, working from its runs alone.
#ifndef RIF_CORE_CONSTRUCT_APPEND_PREPEND_H_
#define RIF_CORE_CONSTRUCT_APPEND_PREPEND_H_

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/base/thread_pool.h"
#include "core/construct/runs.h"
#include "core/tables/symbol_finder.h"

namespace rif {

// Views of an old text's tables, with the samples at both ends of its runs.
struct OldTables {
  const MoveTable& lf;
  const SymbolFinder& finder;
  PackedArray first_samples;
  PackedArray last_samples;
  uint64_t sample_shift;  // Turns a sample into a position in the final text.
  // May bring into the cache the rows that a stretch of the new text is about to visit.
  std::function<void(std::span<const uint16_t>)> scout = nullptr;
};

// The old suffixes keep their order, so the new ones are ranked among them by backward search,
// sorted among themselves, and merged in. Costs time and memory in proportion to the new text and
// the runs.
class Prepending {
 public:
  // The old text is the end of the final one, of `final_size` symbols. Only this reads `old`.
  Prepending(const OldTables& old, std::span<const uint16_t> text, uint64_t symbols,
             uint64_t final_size, ThreadPool& pool);

  static uint64_t Memory(uint64_t old_runs, uint64_t text_size) {
    return 60 * (old_runs + text_size);
  }

  // The samples of both are positions in the final text.
  Runs MergedRuns(const Runs& old) const;
  // The rank that an old suffix has afterwards.
  uint64_t RankOfOld(uint64_t old_rank) const;
  // That of the suffix at an offset of the new text; its size stands for the whole old text.
  uint64_t RankOfNew(uint64_t offset) const;

 private:
  // Where a new suffix falls among the old ones.
  struct Gap {
    uint64_t rank;   // How many are less.
    uint64_t above;  // The positions of its two neighbours.
    uint64_t below;
  };

  void FindGaps(const OldTables& old, uint64_t symbols, ThreadPool& pool);
  void SortNewSuffixes(ThreadPool& pool);

  const uint64_t old_size_;
  const std::span<const uint16_t> text_;
  const uint64_t final_size_;
  const uint64_t old_start_;  // The old text's position.
  uint64_t old_rank_ = 0;     // And its rank.
  LargeVector<Gap> gaps_;
  LargeVector<uint32_t> order_;        // The new suffixes, sorted.
  LargeVector<uint32_t> places_;       // The inverse of that.
  LargeVector<uint64_t> sorted_gaps_;  // Their gaps' ranks, in that order.
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_APPEND_PREPEND_H_
