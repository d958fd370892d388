// Reads suffixes forwards. That is the job of psi, which comes with the feature "matching". An
// index without it is read by a binary search of LF for each letter, which is about a hundred times
// as slow.
#ifndef RIF_CORE_QUERY_APPROXIMATE_WALK_FORWARD_READER_H_
#define RIF_CORE_QUERY_APPROXIMATE_WALK_FORWARD_READER_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

class ForwardReader {
 public:
  // Without psi, its position is the rank and it has no row.
  using Cursor = MoveTable::Cursor;

  explicit ForwardReader(const TextIndex& index);

  // What a letter costs, as steps of a search.
  uint64_t steps() const { return has_psi_ ? 1 : 50; }

  // Gives a row to each of up to 32 cursors whose positions are ranks.
  void Enter(std::span<Cursor> cursors) const {
    if (has_psi_) psi_.FindRows(cursors);
  }
  // LaneSteps::bundle. In a damaged table, a letter's bits may be no symbol.
  uint64_t Step(BundleLanes& lanes, size_t begin, size_t end) const;
  unsigned symbol_bits() const {
    return has_psi_ ? BitsFor(layout_.symbol_mask) : BitsFor(symbols_);
  }

  struct Prefix {
    uint64_t rank;
    uint64_t length;
  };
  // The first letters of these suffixes, end to end.
  absl::StatusOr<std::string> Spell(std::span<const Prefix> prefixes,
                                    const Execution& execution) const;

 private:
  struct Letter {
    uint64_t symbol;    // The first of a suffix.
    uint64_t together;  // So many suffixes, from that on, have it and stay neighbours without it.
    uint64_t shorter;   // The rank of the suffix without it.
  };
  Letter Search(uint64_t rank) const;

  const TextIndex& index_;
  const bool has_psi_;
  const MoveTable& psi_;
  const RowLayout layout_ = psi_.layout();
  const uint64_t symbols_;
  std::vector<uint64_t> first_ranks_;  // Without psi: of the suffixes that start with each symbol.
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_WALK_FORWARD_READER_H_
