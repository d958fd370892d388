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
#ifndef RIF_CORE_QUERY_APPROXIMATE_PLAN_H_
#define RIF_CORE_QUERY_APPROXIMATE_PLAN_H_

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "core/base/hash_map.h"
#include "core/query/approximate/probe.h"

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
  std::mutex mutex_;
  HashMap<std::pair<uint32_t, std::string>, Plan> plans_;  // By errors and outline.
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_PLAN_H_
