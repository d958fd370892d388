// The scheduler that overlaps the cache misses of many walks.
//
// A *walk* is a series of reads of a move table, each of which tells where the next is. Alone, it
// waits about 100 ns for every one. So up to kLanes walks each get a numbered place, a *lane*. In a
// *round* every lane takes one step and prefetches for its next, which has arrived by the next
// round.
#ifndef RIF_CORE_SCHEDULE_INTERLEAVE_H_
#define RIF_CORE_SCHEDULE_INTERLEAVE_H_

#include <cstddef>
#include <cstdint>

#include "absl/status/status.h"
#include "core/lanes/lanes.h"
#include "core/move/move_table.h"
#include "core/schedule/checkpoint.h"

namespace rif {

inline constexpr uint64_t kRoundsPerCheckpoint = 512;

// One round: calls sweep(begin, end) for each block of `count` lanes, and stuck(lane) for each bit
// that it returns. It goes from the top, so that a lane which is moved into a gap has had its turn.
template <typename Sweep, typename Stuck>
void ForEachStuckLane(size_t count, Sweep sweep, Stuck stuck) {
  for (size_t end = count, begin = 0; end > 0; end = begin) {
    begin = (end - 1) / kBlockLanes * kBlockLanes;
    for (uint64_t waiting = sweep(begin, end); waiting != 0;) {
      const size_t bit = 63 - __builtin_clzll(waiting);
      waiting ^= uint64_t{1} << bit;
      stuck(begin + bit);
    }
  }
}

// Runs rounds until all walks have ended. A walker keeps the state of its lanes, and has:
//   bool Start(lane)        begins the next walk; false when none is left
//   uint64_t Sweep(begin, end)  may advance those lanes; a bit for each that needs a Step
//   bool Step(lane)         advances it and prefetches for the next step; false when it has ended
//   void Copy(from, to)     gives a lane the state of another
// The walks make at most `moves` moves in all; only a damaged table needs far more rounds.
template <typename Walker>
absl::Status Interleave(Walker& walker, uint64_t moves, const Execution& execution) {
  size_t count = 0;
  while (count < kLanes && walker.Start(count)) ++count;
  for (size_t spare = count; spare % 8 != 0; ++spare) walker.Copy(0, spare);
  for (uint64_t round = 1; count > 0; ++round) {
    ForEachStuckLane(
        count, [&](size_t begin, size_t end) { return walker.Sweep(begin, end); },
        [&](size_t lane) {
          if (!walker.Step(lane) && !walker.Start(lane)) walker.Copy(--count, lane);
        });
    if (round % kRoundsPerCheckpoint == 0) {
      if (round / (MoveShape::kLongestScan + 1) > moves) return DamagedIndex();
      if (absl::Status status = Checkpoint(execution); !status.ok()) return status;
    }
  }
  return absl::OkStatus();
}

// Copies one lane of a struct of LaneColumns.
template <typename Lanes>
void CopyLane(Lanes& lanes, size_t from, size_t to) {
  auto* columns = reinterpret_cast<LaneColumn*>(&lanes);
  for (size_t i = 0; i < sizeof lanes / sizeof(LaneColumn); ++i)
    columns[i].at[to] = columns[i].at[from];
}

template <typename T>
uint64_t AddressOf(const T* pointer) {
  return reinterpret_cast<uint64_t>(pointer);
}

}  // namespace rif

#endif  // RIF_CORE_SCHEDULE_INTERLEAVE_H_
