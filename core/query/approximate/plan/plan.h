// Where to begin an inexact search.
//
// Trying every error from the first letter on would visit most short strings of the text. So a
// probe is cut into adjacent *pieces*, each with a *budget* of errors. With 3 errors and the
// budgets 1 and 1, a match that were over budget in both pieces would have 4. So it is within
// budget in one, and there is a search that starts from each. A match belongs to the last piece
// that is within budget, so a search wants every later piece to be over.
//
// Any cuts give the same answer. The planner tries a few, and takes those that would need the
// fewest steps in random text of the index's size.
//
// A plan is a *search scheme*, in the words of Kucherov, Salikhov and Tsur, "Approximate string
// matching using a bidirectional index" (2016). Ours differ in that a step to the right costs much
// more than one to the left, so every search turns right at most once.
#ifndef RIF_CORE_QUERY_APPROXIMATE_PLAN_PLAN_H_
#define RIF_CORE_QUERY_APPROXIMATE_PLAN_PLAN_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/base/hash_map.h"
#include "core/base/mutex.h"
#include "core/query/approximate/plan/probe.h"

namespace rif {

struct Piece {
  uint32_t begin;
  uint32_t end;
  uint32_t budget;
  uint32_t later = 0;  // The errors that the later pieces have at least, if all are over budget.
};

// From left to right. They need not reach either end of the probe.
using Plan = std::vector<Piece>;

// Keeps the plans, since the patterns of a batch are mostly alike. Thread-safe.
class Planner {
 public:
  explicit Planner(const TextIndex& index) : index_(index) {}

  Plan PlanFor(const Probe& probe);

 private:
  const TextIndex& index_;
  Mutex mutex_;
  HashMap<std::pair<uint32_t, std::string>, Plan> plans_
      ABSL_GUARDED_BY(mutex_);  // By errors and outline.
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_PLAN_PLAN_H_
