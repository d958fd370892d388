// Reads many ranges of suffixes forwards at once.
//
// Suffixes that lie in one row of psi have the same first letter, and are still neighbours without
// it. So they move as one *bundle*, in a vector lane, which splits wherever it spans two rows.
#ifndef RIF_CORE_QUERY_APPROXIMATE_WALK_BUNDLES_H_
#define RIF_CORE_QUERY_APPROXIMATE_WALK_BUNDLES_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/lanes/lanes.h"
#include "core/query/approximate/walk/forward_reader.h"

namespace rif {

struct Bundle {
  MoveTable::Cursor cursor;  // Of its first suffix, as far as that has been read.
  uint64_t size;
  uint64_t letters;  // The symbols read, the last in the lowest bits.
  uint64_t left;     // Letters to read.
  uint64_t rank;     // Of its first suffix, before any was read.
  uint64_t owner;    // For the caller.
};

class BundleReader {
 public:
  explicit BundleReader(const ForwardReader& reader) : reader_(reader) {}

  void Add(MoveTable::Cursor cursor, uint64_t size, uint64_t left, uint64_t rank, uint64_t owner) {
    waiting_.emplace_back() = {cursor, size, 0, left, rank, owner};
  }
  size_t size() const { return count_ + waiting_.size(); }

  // Reads a letter of some bundles, and returns how many. read() then has those with none left.
  size_t Round();
  std::span<const Bundle> read() const { return read_; }

  // Calls visit(owner) for each bundle, and lets it change that.
  template <typename Visit>
  void ForEachOwner(Visit visit) {
    for (Bundle& bundle : waiting_) visit(bundle.owner);
    std::ranges::for_each(std::span(owners_).first(count_), visit);
  }

 private:
  void Admit();
  void Copy(size_t from, size_t to);

  const ForwardReader& reader_;
  BundleLanes lanes_;
  std::array<uint64_t, kLanes> ranks_;
  std::array<uint64_t, kLanes> owners_;
  size_t count_ = 0;
  std::vector<Bundle> waiting_;  // A stack, so that the walk is nearly depth first.
  std::vector<Bundle> read_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_WALK_BUNDLES_H_
