// The IUPAC nucleotide codes.
#ifndef RIF_CORE_BASE_NUCLEOTIDES_H_
#define RIF_CORE_BASE_NUCLEOTIDES_H_

#include <span>

namespace rif {

// Reverses `bases` and complements each IUPAC code, keeping its case; other bytes stay as they
// are. `partner_of_a` is 'U' for RNA.
void ReverseComplement(std::span<char> bases, char partner_of_a = 'T');

}  // namespace rif

#endif  // RIF_CORE_BASE_NUCLEOTIDES_H_
