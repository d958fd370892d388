// Which offsets of one query each document, source or sample has matched. A gateway joins its
// shards' answers with it too.
#ifndef RIF_CORE_QUERY_COVER_COVERAGE_H_
#define RIF_CORE_QUERY_COVER_COVERAGE_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "core/base/large_vector.h"
#include "core/query.h"

namespace rif {

// The columns of a CoverChunk.
struct CoverRows {
  size_t size() const { return keys.size(); }
  void Clear();
  std::span<const QueryStretch> StretchesOf(size_t row) const {
    return std::span(stretches)
        .first(stretch_ends[row])
        .subspan(row == 0 ? 0 : stretch_ends[row - 1]);
  }

  std::vector<uint64_t> keys;
  std::vector<uint64_t> covered;
  std::vector<uint64_t> stretch_ends;  // If stretches are asked for: one past each row's last.
  std::vector<QueryStretch> stretches;
};

// Many keys share a match, so each match is held once, and then 4 bytes for each of its keys. One
// sweep through the matches, by start, need only remember how far each key has got.
class Coverage {
 public:
  // The keys that are added next have this match.
  void BeginMatch(QueryStretch stretch);
  void Add(uint32_t key) {
    keys_.Grow(used_ + 1);
    keys_[used_++] = key;
    highest_key_ = std::max(highest_key_, key);
  }

  // Adds the rows that `options` keeps of a query of this length, by key, and begins afresh.
  absl::Status Finish(const CoverOptions& options, uint64_t length, CoverRows& rows,
                      const Execution& execution);

 private:
  struct Match {
    QueryStretch stretch;
    size_t first_key;
    size_t end_key;
  };
  struct Progress {
    uint32_t reached;
    uint32_t covered;
  };

  absl::Status RenumberKeys(const Execution& execution);
  template <typename Visit>
  absl::Status Sweep(const Execution& execution, Visit visit);
  absl::Status AddStretches(uint64_t least, CoverRows& rows, const Execution& execution);

  std::vector<Match> matches_;
  LargeVector<uint32_t> keys_;
  size_t used_ = 0;
  uint32_t highest_key_ = 0;
  std::vector<uint32_t> distinct_keys_;  // If they are few, and `keys_` has places in this.
  std::vector<Progress> progress_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_COVER_COVERAGE_H_
