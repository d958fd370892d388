// The IUPAC nucleotide codes.
#ifndef RIF_CORE_BASE_NUCLEOTIDES_H_
#define RIF_CORE_BASE_NUCLEOTIDES_H_

#include <array>
#include <span>
#include <string>
#include <string_view>

namespace rif {

// What a sequence may have besides letters: the marks for gaps, stops and unknown bases.
constexpr bool IsSequenceMark(char byte) {
  return std::string_view("*-.?_~").find(byte) != std::string_view::npos;
}

// An upper-case IUPAC code, the X of a masked base, or a mark.
inline bool IsNucleotide(char byte) {
  static constexpr auto kTable = [] {
    std::array<bool, 256> table = {};
    for (const char code : std::string_view("ACGTURYSWKMBDHVNX")) table[code] = true;
    for (size_t mark = 0; mark < 128; ++mark)
      table[mark] |= IsSequenceMark(static_cast<char>(mark));
    return table;
  }();
  return kTable[static_cast<unsigned char>(byte)];
}

// A bit for each of A, C, G and T that an upper-case code stands for, or 0 if it is none. U is T,
// and I, inosine, is N.
unsigned BasesOf(char code);

// The inverse, for at least one base.
char CodeOf(unsigned bases);

// As SAM and BAM hold a sequence: in upper case, with T for U, and N for what is no IUPAC code.
std::string InSamLetters(std::string_view sequence);

// Whether it has too many letters that are only amino acids for those to be slips.
bool LooksLikeProtein(std::string_view sequence);

// Reverses `bases` and complements each IUPAC code, keeping its case; other bytes stay as they
// are. `partner_of_a` is 'U' for RNA.
void ReverseComplement(std::span<char> bases, char partner_of_a = 'T');

// Such as "is empty". Nothing if it is all bases and IUPAC codes, in either case.
std::string FaultOfPrimer(std::string_view primer);

}  // namespace rif

#endif  // RIF_CORE_BASE_NUCLEOTIDES_H_
