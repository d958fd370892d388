// A *scorer* follows one string of the text as a walk reads it, and tells whether it can still
// become a match. The search from a piece has three legs:
//
//   1. leftwards over the piece, within its budget; the strings that remain are *seeds*
//   2. rightwards from the piece's end to the probe's
//   3. leftwards again, from the seed to the probe's start
//
// A piece that ends the probe needs no second leg. There is a scorer for mismatches and one for
// edits. Each has a class Leftward and a class Rightward, which a walk copies wherever strings
// part. Both classes have:
//
//   Verdict Begin()         to be called first
//   Verdict Read(symbol)    takes the next symbol, which may be a separator
//   probe()
//
// Leftward(search) is for the first leg and the third. It also has:
//
//   depth()                 how many symbols it has read
//   OnlySymbol()            the one symbol that can come next, or kAnySymbol
//   HasSlack()              false once the first leg can take no further error
//   IsSeed()                after kDone: whether it was the first leg that ended
//   Verdict Resume(right)   begins the third leg
//   Extent extent()         after the last kDone
//
// While the text goes on like the probe, Read changes nothing but the depth. A walk can then take
// many steps without the scorer:
//
//   PlainRun()              for how many letters that holds at least
//   NextByte()              the first of them; the others lie before it
//   SkipPlain(letters)      catches up afterwards
//
// Rightward(seed) is for the second leg. It also has:
//
//   Lookahead(before)       how many letters are worth reading at once, after so many were last
//   time hash()                  after kDone: of the letters that are part of the match
#ifndef RIF_CORE_QUERY_APPROXIMATE_SCORE_SCORER_H_
#define RIF_CORE_QUERY_APPROXIMATE_SCORE_SCORER_H_

#include <cstdint>

#include "core/query/approximate/plan/plan.h"
#include "core/query/approximate/plan/probe.h"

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

#endif  // RIF_CORE_QUERY_APPROXIMATE_SCORE_SCORER_H_
