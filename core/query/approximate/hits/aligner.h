// The best alignments of a probe with a text that is given letter by letter. It is slower than the
// band of the search, but knows about gaps and exact ends, and sees only the strings that were
// found.
#ifndef RIF_CORE_QUERY_APPROXIMATE_HITS_ALIGNER_H_
#define RIF_CORE_QUERY_APPROXIMATE_HITS_ALIGNER_H_

#include <cstdint>
#include <string_view>

#include "absl/container/inlined_vector.h"
#include "core/query/approximate/plan/probe.h"

namespace rif {

// The errors in the high half, and the gaps among them in the low one. Lower is better.
using AlignmentCost = uint64_t;
inline constexpr AlignmentCost kUnaligned = uint64_t{1} << 62;
inline uint32_t DistanceOf(AlignmentCost cost) { return cost >> 32; }

class Aligner {
 public:
  // With `backwards`, both are read from their ends. More than `most_errors` count as unaligned.
  Aligner(const Probe& probe, bool backwards, uint32_t most_errors);

  // Returns the number of cells that it worked out.
  size_t Read(uint64_t symbol);
  // Quickly reads some of the next letters of `text`, if they match and end no alignment. Returns
  // how many.
  size_t Skip(std::string_view text, const Alphabet& alphabet);

  // For the text so far, with that many of the probe's letters.
  AlignmentCost CostOf(uint32_t letters) const {
    return letters - first_ < costs_.size() ? costs_[letters - first_] : kUnaligned;
  }
  AlignmentCost whole() const { return CostOf(probe_->size()); }
  // Whether some longer text could cost less than this.
  bool CouldBeat(AlignmentCost cost) const;

 private:
  // What it costs to pair the probe's letter with a symbol, or with none.
  AlignmentCost Substitution(uint32_t letter, uint64_t symbol) const;
  AlignmentCost Omission(uint32_t letter) const;
  // The same for a symbol of the text after so many letters.
  AlignmentCost Addition(uint32_t letters) const;
  void Finish();

  const Probe* probe_;
  bool backwards_;
  uint32_t begin_;  // The letters that may have errors, in the order of reading.
  uint32_t end_;
  AlignmentCost bound_;
  uint32_t first_ = 0;  // The letters of the first cost.
  absl::InlinedVector<AlignmentCost, 12> costs_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_HITS_ALIGNER_H_
