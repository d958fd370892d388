// A *scorer* follows one string of the text as a walk reads it, and tells whether it can still
// become a match. The search from a piece has three legs:
//
//   1. leftwards over the piece, within its budget; the strings that remain are *seeds*
//   2. rightwards from the piece's end to the probe's
//   3. leftwards again, from the seed to the probe's start
//
// A piece that ends the probe needs no second leg. There are scorers for mismatches and for edits.
// Each has a Leftward and a Rightward class, which are copied wherever strings part. Both have:
//
//   Verdict Read(symbol)    takes the next symbol, which may be a separator
//   probe()
//
// Leftward(search) begins the first leg, and also has:
//
//   depth()                 how many symbols it has read
//   IsSeed()                after kDone: whether that ended the first leg
//   OnlySymbol()            the one symbol that can come next, or kAnySymbol
//   HasSlack()              false if no error is possible in the first leg any more
//   PlainRun(), NextByte()  so many of the probe's bytes, from that one down, would change
//   nothing... SkipPlain(letters)      ...but the depth Verdict Resume(right)   begins the third
//   leg Extent extent()         after the last kDone
//
// Rightward(seed) begins the second leg, and also has:
//
//   Verdict Begin()         to be called first
//   Lookahead(before)       how many letters are worth reading at once, after so many
//   hash()                  after kDone: of the letters that are part of the match
#ifndef RIF_CORE_QUERY_APPROXIMATE_SCORER_H_
#define RIF_CORE_QUERY_APPROXIMATE_SCORER_H_

#include <cstdint>

#include "core/query/approximate/plan.h"
#include "core/query/approximate/probe.h"

namespace rif {

enum class Verdict : uint8_t { kDead, kAlive, kDone };

inline constexpr uint64_t kAnySymbol = ~uint64_t{0};

struct PieceSearch {
  Probe* probe;
  const Piece* piece;
  const Piece* last_piece;

  bool leftwards_only() const { return piece->end == probe->size(); }
};

// Where matches lie in the text that a search has read. With edits, several may be equally near.
struct Extent {
  uint32_t first_start, last_start;
  uint32_t first_end, last_end;
  uint32_t distance;  // No match that counts is further.
};

// Two strings of one length differ in this too, but for a chance of 2^-64.
inline uint64_t HashOnto(uint64_t hash, uint64_t symbol) {
  hash = (hash ^ symbol) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 32;
}

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_SCORER_H_
