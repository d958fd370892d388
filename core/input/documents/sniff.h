// Tells a file's format from its first bytes.
#ifndef RIF_CORE_INPUT_DOCUMENTS_SNIFF_H_
#define RIF_CORE_INPUT_DOCUMENTS_SNIFF_H_

#include <string>
#include <string_view>

#include "core/build.h"

namespace rif {

inline constexpr size_t kSniffedBytes = 1 << 16;

// `head` is plain text. Gives kFiles for anything but FASTA, FASTQ and DOT, and kAuto for blank
// text.
InputFormat SniffFormat(std::string_view head);

// For text that SniffFormat takes for FASTA: whether its first line of letters is more like words.
bool LooksLikeProse(std::string_view head);

// "it looks like ...", with what would help, if it holds sequences in a form that is not read; or
// null.
const char* DescribeOtherSequenceFormat(std::string_view head);

// Fails for a spreadsheet program's own format.
absl::Status RefuseWorkbook(std::string_view head, const std::string& path);

// For a file that should have held sequences: "it looks like ...", with what would help.
std::string DescribeNonSequence(std::string_view head);

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_SNIFF_H_
