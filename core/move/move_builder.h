// Packs a permutation into a move table.
#ifndef RIF_CORE_MOVE_MOVE_BUILDER_H_
#define RIF_CORE_MOVE_MOVE_BUILDER_H_

#include <cstdint>
#include <functional>

#include "core/base/thread_pool.h"
#include "core/move/intervals.h"
#include "core/move/move_table.h"

namespace rif {

struct MoveOptions {
  // Intervals' symbols are below this.
  uint64_t symbols = 1;
  // Makes cursors hold whole positions, at the price of wider rows.
  bool exact = false;
  // A move passes fewer rows than this. Even, from 6 to MoveShape::kLongestScan.
  uint64_t scan_bound = 8;
  // Worth its time only for a table that is walked a lot.
  bool shorten_scans = true;
  // For symbols that are too wide for an Interval. If set, an interval's `symbol` is its index
  // modulo Interval::kSymbols, and this gives the true symbol of that index.
  std::function<uint64_t(size_t)> wide_symbol = nullptr;
};

// Owns a table's memory.
class BuiltMoveTable {
 public:
  // Splits the intervals of `permutation` into the table's rows, at most twice as many.
  BuiltMoveTable(Permutation& permutation, const MoveOptions& options, ThreadPool& pool);

  MoveTable view() const { return {shape_, bytes_.data(), directory_.view(), anchors_.view()}; }

 private:
  void PackRows(const Permutation& permutation, const MoveOptions& options, ThreadPool& pool);
  void IndexRows(const Permutation& permutation);

  MoveShape shape_;
  LargeVector<uint8_t> bytes_;
  PackedVector directory_;
  PackedVector anchors_;
};

}  // namespace rif

#endif  // RIF_CORE_MOVE_MOVE_BUILDER_H_
