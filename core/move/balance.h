// Splits intervals until a move is cheap. The permutation stays the same.
//
// A move scans over the intervals that start inside the moved interval's *image*, which is the
// stretch that it maps onto. So an interval whose image holds too many starts is cut, at the places
// that map onto some of those. Each cut is a new start inside some other image, which may then need
// a cut too. But a cut adds one start and takes several out of an overfull image, so this ends
// soon. The argument is that of Nishimoto and Tabei, with a bound that can be chosen.
#ifndef RIF_CORE_MOVE_BALANCE_H_
#define RIF_CORE_MOVE_BALANCE_H_

#include <cstdint>

#include "core/base/thread_pool.h"
#include "core/move/intervals.h"

namespace rif {

// Adds at most size / longest intervals.
void CapLengths(Permutation& permutation, uint64_t longest);

// Balancing bounds the worst scan; this shortens the common ones. Where many positions of an
// interval land beyond a cluster of short intervals, it gives them an interval of their own.
void ShortenCommonScans(Permutation& permutation, uint64_t most_cuts, ThreadPool& pool);

// Afterwards fewer than `bound` intervals start strictly inside any one's image. `bound` is
// even and at least 4; r intervals gain at most r / (bound / 2 - 1).
void Balance(Permutation& permutation, uint64_t bound, ThreadPool& pool);

}  // namespace rif

#endif  // RIF_CORE_MOVE_BALANCE_H_
