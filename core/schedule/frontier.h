// The scheduler for walks that branch. As in interleave.h, up to kLanes of them take a step in each
// round. The branches wait on a stack, so the search is nearly depth first and holds few of them.
#ifndef RIF_CORE_SCHEDULE_FRONTIER_H_
#define RIF_CORE_SCHEDULE_FRONTIER_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/lanes/lanes.h"

namespace rif {

template <typename Walk>
class Frontier {
 public:
  void Add(Walk walk) { waiting_.push_back(std::move(walk)); }
  // For a branch that is worked out in place, since copying it just after would stall.
  Walk& AddCopy(const Walk& walk) { return waiting_.emplace_back(walk); }
  void DropLast() { waiting_.pop_back(); }
  size_t size() const { return active_ + waiting_.size(); }

  // step(walk) returns whether it goes on, and may call Add. prefetch(walk) readies its next step.
  template <typename Step, typename Prefetch>
  void Round(Step step, Prefetch prefetch) {
    // Prefetches that miss the TLB overlap only if they follow each other closely.
    constexpr size_t kPrefetchedTogether = 16;
    const size_t stepped_before = active_;
    for (; active_ < kLanes && !waiting_.empty(); ++active_) {
      lanes_[active_] = std::move(waiting_.back());
      waiting_.pop_back();
    }
    for (size_t lane = stepped_before; lane < active_; ++lane) prefetch(lanes_[lane]);
    for (size_t begin = 0; begin < active_; begin += kPrefetchedTogether) {
      size_t lane = begin;
      while (lane < std::min(begin + kPrefetchedTogether, active_)) {
        if (step(lanes_[lane])) {
          ++lane;
        } else if (lane < --active_) {
          lanes_[lane] = std::move(lanes_[active_]);
        }
      }
      for (size_t stepped = begin; stepped < lane; ++stepped) prefetch(lanes_[stepped]);
    }
  }

 private:
  std::array<Walk, kLanes> lanes_;
  size_t active_ = 0;
  std::vector<Walk> waiting_;
};

}  // namespace rif

#endif  // RIF_CORE_SCHEDULE_FRONTIER_H_
