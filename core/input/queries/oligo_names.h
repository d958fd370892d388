// What the name of an oligo, or the header of a column, says about it.
#ifndef RIF_CORE_INPUT_QUERIES_OLIGO_NAMES_H_
#define RIF_CORE_INPUT_QUERIES_OLIGO_NAMES_H_

#include <string>
#include <string_view>

namespace rif {

// Those from kSequence on stand for oligos.
enum class Role { kUnknown, kName, kSequence, kForward, kReverse, kProbe };

struct OligoName {
  Role role = Role::kUnknown;  // Or one of the last three.
  std::string assay;           // What its mates' names have too.
};

// "ORF1_7_LEFT_alt2" is a forward primer of the assay "ORF1_7", and "N1-P" the probe of "N1".
OligoName ParseOligoName(std::string_view name);

Role RoleOfHeader(std::string_view header);

// Whether it is a header such as "Sequence", and cannot be a sequence.
bool IsHeaderWord(std::string_view cell, bool nucleotides);

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_OLIGO_NAMES_H_
