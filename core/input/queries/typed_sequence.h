// Sequences as people type them and paste them from papers, web pages and order forms.
#ifndef RIF_CORE_INPUT_QUERIES_TYPED_SEQUENCE_H_
#define RIF_CORE_INPUT_QUERIES_TYPED_SEQUENCE_H_

#include <string>
#include <string_view>

namespace rif {

// Without any kind of blank space, quotes around it, or the marks of its ends, as in 5'-GAT
// TACA-3'. One that is written from 3' to 5' is turned round. Empty only if `text` is blank.
std::string CleanSequence(std::string_view text);

// Without ASCII white space, control-Z and byte-order marks.
std::string WithoutBlanks(std::string_view text);

// A quick test for the usual case, in which neither of those would change anything.
bool SurelyAllLetters(std::string_view text);

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_TYPED_SEQUENCE_H_
