// Cuts ranges into chains, which locate can walk side by side.
//
// Phi gives each suffix's position from that of the suffix before it, so a range is one long series
// of dependent reads. But every run that starts inside the range has a sample, where a new series,
// a *chain*, can begin. A long run has no sample inside. LF keeps its suffixes together and in
// order, so it is followed until their contexts differ: if after 3 steps a run starts at its 100th
// suffix, with the sample 5000, then that suffix was at position 5003.
#ifndef RIF_CORE_QUERY_LOCATE_CHAINS_H_
#define RIF_CORE_QUERY_LOCATE_CHAINS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "core/query/search/range.h"
#include "core/tables/text_index.h"

namespace rif {

// Consecutive suffixes.
struct Chain {
  // What tells where it starts.
  enum class Toehold : uint8_t {
    kPosition,  // `sample` is that.
    kKmer,      // It starts `steps` before the sample of the slot `sample`,
    kRun,       // or before the first suffix of the row `sample` of LF.
    kHole,      // Only its own suffix does, which comes after a hole of phi.
  };

  uint32_t length() const { return end - begin; }

  Toehold toehold;
  uint32_t origin;  // Its range's place in a list of ChainOrigin.
  uint64_t sample;
  uint64_t steps;
  uint32_t begin;  // Where its hits go in the chunk.
  uint32_t end;
};

// The first suffix of a range within a chunk.
struct ChainOrigin {
  MoveTable::Cursor suffix;  // Of LF, not settled.
  uint32_t begin;
};

class ChainCutter {
 public:
  explicit ChainCutter(const TextIndex& index);

  // `first` is the LF cursor of the chain's first suffix.
  void Add(const Chain& chain, MoveTable::Cursor first);
  // Cuts the chains added since the last time. Returns the length of the longest of all.
  uint32_t Cut();
  // All chains, roughly the longest first so that none is left to finish alone.
  std::vector<Chain> Take();

 private:
  // Some of a chain's suffixes, after `steps` steps of LF.
  struct Part {
    MoveTable::Cursor first;
    uint32_t chain;
    uint32_t begin;
    uint32_t end;
    uint32_t steps;
  };

  // The steps of LF that a run is worth. They are wasted on copies that agree throughout.
  uint64_t PatienceFor(uint64_t run) const;
  void CutAtRuns(Part part);

  const TextIndex& index_;
  const uint64_t long_run_;
  std::vector<Chain> chains_;
  std::vector<Part> parts_;
  size_t cut_ = 0;
  uint32_t longest_ = 0;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_CHAINS_H_
