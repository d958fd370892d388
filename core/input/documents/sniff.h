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

// For a file that should have held sequences: "it looks like ...", with what would help.
std::string DescribeNonSequence(std::string_view head);

// The file's name without its folder, compression suffix and extension; and that extension.
std::string FileStem(const std::string& path);
bool HasSequenceExtension(const std::string& path);

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_SNIFF_H_
