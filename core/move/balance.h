// Splits intervals until a move is cheap. The permutation stays the same.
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

// Afterwards fewer than `bound` intervals start strictly inside any one's destination. `bound` is
// even and at least 4; r intervals gain at most r / (bound / 2 - 1).
void Balance(Permutation& permutation, uint64_t bound, ThreadPool& pool);

}  // namespace rif

#endif  // RIF_CORE_MOVE_BALANCE_H_
