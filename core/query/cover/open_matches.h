// The matches that a walk to the left has not yet seen start, in the order of their suffixes.
#ifndef RIF_CORE_QUERY_COVER_OPEN_MATCHES_H_
#define RIF_CORE_QUERY_COVER_OPEN_MATCHES_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/query/cover/long_matches.h"
#include "core/query/cover/tile_walk.h"

namespace rif {

class OpenMatches {
 public:
  // Consecutive matches that end at the same offset of the query.
  struct Bundle {
    uint64_t suffixes;
    uint32_t end;
  };

  explicit OpenMatches(uint64_t min_length) : min_length_(min_length) {}

  void AddAbove(Bundle bundle) {
    if (bundle.suffixes > 0) bundles_.insert(bundles_.begin(), bundle);
  }
  void AddBelow(Bundle bundle) {
    if (bundle.suffixes > 0) bundles_.push_back(bundle);
  }

  // Takes out the dropouts of one step, which start at `start`, and adds those with a long match to
  // `found`. False if there are not so many, as only in a damaged index.
  bool Close(std::span<const Dropout> dropouts, uint32_t query, uint32_t start,
             LongMatches& found) {
    size_t next = 0;
    uint64_t offset = 0;  // Of the next bundle, before this step.
    uint64_t size = bundles_.empty() ? 0 : bundles_[0].suffixes;
    bool emptied = false;
    for (const Dropout& dropout : dropouts) {
      const size_t shares = found.shares.size();
      bool any_long = false;
      for (uint64_t at = dropout.offset, end = at + dropout.range.count; at < end;) {
        while (offset + size <= at) {
          if (++next >= bundles_.size()) return false;
          offset += size;
          size = bundles_[next].suffixes;
        }
        Bundle& bundle = bundles_[next];
        const uint64_t taken = std::min(end, offset + size) - at;
        RIF_DCHECK(at >= offset && start < bundle.end);
        found.shares.push_back({taken, query, start, bundle.end});
        any_long |= bundle.end - start >= min_length_;
        emptied |= (bundle.suffixes -= taken) == 0;
        at += taken;
      }
      if (any_long) {
        found.ranges.push_back(dropout.range);
      } else {
        found.shares.resize(shares);
      }
    }
    if (emptied) std::erase_if(bundles_, [](const Bundle& bundle) { return bundle.suffixes == 0; });
    return true;
  }

  uint64_t suffixes() const {
    uint64_t sum = 0;
    for (const Bundle& bundle : bundles_) sum += bundle.suffixes;
    return sum;
  }
  size_t bundles() const { return bundles_.size(); }

 private:
  const uint64_t min_length_;
  std::vector<Bundle> bundles_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_COVER_OPEN_MATCHES_H_
