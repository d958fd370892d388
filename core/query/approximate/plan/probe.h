// A *probe* is a pattern as inexact search sees it: on one strand, with a set of symbols in place
// of each letter. IUPAC codes and ignored case make larger sets, and so are no errors.
#ifndef RIF_CORE_QUERY_APPROXIMATE_PLAN_PROBE_H_
#define RIF_CORE_QUERY_APPROXIMATE_PLAN_PROBE_H_

#include <array>
#include <bitset>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

inline constexpr size_t kMostSymbols = kFirstLetter + 256;
// The cost of what no tolerance allows.
inline constexpr uint32_t kForbidden = 1 << 30;

struct LetterSet {
  std::bitset<kMostSymbols> symbols;
  std::vector<uint16_t> members;
  char byte = 0;          // That of the first member; if there is none, one that the text lacks.
  uint8_t common = 0;     // How many members the k-mer table has.
  bool has_rare = false;  // Whether it lacks any.
};

// What each byte of a pattern matches in the forward text, if the hit is on a given strand.
class LetterSets {
 public:
  LetterSets(const TextIndex& index, const Tolerance& tolerance, bool reverse)
      : index_(index), tolerance_(tolerance), reverse_(reverse) {}

  bool reverse() const { return reverse_; }
  // Lives as long as this does.
  const LetterSet& Of(char byte) {
    std::unique_ptr<LetterSet>& set = sets_[static_cast<uint8_t>(byte)];
    if (set == nullptr) set = Make(byte);
    return *set;
  }

 private:
  std::unique_ptr<LetterSet> Make(char byte) const;
  bool Matches(char byte, char letter) const;

  const TextIndex& index_;
  const Tolerance tolerance_;
  const bool reverse_;
  std::array<std::unique_ptr<LetterSet>, 256> sets_;
};

struct ProbeLetter {
  bool Matches(uint64_t other) const { return other == symbol || (several && set->symbols[other]); }

  const LetterSet* set;
  uint32_t penalty;  // For a mismatch: 1, or kForbidden where the pattern must be exact.
  uint16_t symbol;   // The set's first, or Alphabet::kAbsent.
  bool several;
};

// For each symbol, a bit for each letter of a probe that matches it, read in one direction.
class MatchBits {
 public:
  MatchBits() = default;
  MatchBits(std::span<const ProbeLetter> letters, bool backwards, uint64_t symbols,
            uint32_t margin);

  // At least 56 bits, from that of the letter `margin` before `letter`. There is room to read from
  // up to three margins past the last letter.
  uint64_t From(uint64_t symbol, uint64_t letter) const {
    return LoadWord(&bytes_[symbol * stride_ + letter / 8]) >> letter % 8;
  }

 private:
  uint64_t stride_ = 0;
  std::vector<uint8_t> bytes_;
};

struct Probe {
  Probe(std::string_view text, uint32_t pattern, LetterSets& sets, const Tolerance& tolerance,
        uint64_t symbols);

  uint32_t size() const { return letters.size(); }

  uint32_t pattern;
  bool reverse;
  bool edits;
  uint32_t errors;      // The most that a match may have.
  uint32_t exact_left;  // So many letters at each end of the probe must match.
  uint32_t exact_right;
  std::vector<ProbeLetter> letters;
  std::string bytes;    // One that each letter matches, for the vector lanes.
  MatchBits leftwards;  // With edits.
  MatchBits rightwards;
  uint64_t steps = 0;  // Taken for it so far.
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_PLAN_PROBE_H_
