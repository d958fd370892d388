// Sequences as people type them and paste them from papers, web pages and order forms.
#ifndef RIF_CORE_INPUT_QUERIES_TYPED_SEQUENCE_H_
#define RIF_CORE_INPUT_QUERIES_TYPED_SEQUENCE_H_

#include <cstddef>
#include <string>
#include <string_view>

namespace rif {

// What the index holds.
enum class Residues {
  kNucleotides,
  kStarredNucleotides,  // It has the mark *, which in a pattern is therefore no modification.
  kAminoAcids,
};

// No word of so many letters is spelled in IUPAC codes by chance.
inline constexpr size_t kShortestPrimer = 10;

struct TypedSequence {
  std::string letters;     // Empty only if the text is blank.
  bool modified = false;   // A dye or the like was left out.
  std::string fault = {};  // Why it must not be searched, if it has an unknown modification.
};

// Drops any kind of blank, quotes around the text, its modifications, and the marks of its ends, as
// in 5'-GAT TACA-3'. One that is written from 3' to 5' is turned round.
TypedSequence TypeSequence(std::string_view text, Residues residues);

// Names the first letter that no sequence has. Empty if there is none.
std::string FaultOfSequence(std::string_view letters, Residues residues);

// How much a cell of a table looks like a sequence.
enum class Likeness {
  kNone,
  kWeak,     // Such as "cat" or "GATA", which may as well be a name.
  kGarbled,  // One with a slip in it, which must not pass for a name or a header.
  kSure,
};
Likeness LikenessOf(std::string_view cell, Residues residues);

// Whether it has kShortestPrimer bases in a row.
bool HasOligo(std::string_view text);
bool IsMostlyBases(std::string_view text);
bool IsInOneCase(std::string_view text);

// For a mark such as 5'- or -3', in ASCII.
bool StartsWithEndMark(std::string_view text);
bool EndsWithEndMark(std::string_view text);
bool HasEndMark(std::string_view text);

// With a word processor's blanks, primes, quotes and dashes made plain.
std::string InAscii(std::string_view text);

// Without ASCII white space, control-Z and byte-order marks.
std::string WithoutBlanks(std::string_view text);

// A quick test for the usual case, in which TypeSequence would change nothing.
bool SurelyAllLetters(std::string_view text);

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_TYPED_SEQUENCE_H_
