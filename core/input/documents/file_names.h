// What a file's name says about it. Suffixes are compared in either case.
#ifndef RIF_CORE_INPUT_DOCUMENTS_FILE_NAMES_H_
#define RIF_CORE_INPUT_DOCUMENTS_FILE_NAMES_H_

#include <string>

namespace rif {

// The file's name without its folder and compression suffix.
std::string UnpackedName(const std::string& path);
// That without its extension too.
std::string FileStem(const std::string& path);

bool HasSequenceExtension(const std::string& path);
bool HasFastqExtension(const std::string& path);
bool HasArchiveExtension(const std::string& path);
// Such as Markdown and mail, whose lines may start with ">".
bool HasProseExtension(const std::string& path);

// What is kept beside genomes and is none: indexes, checksums, annotations, a README, and the
// litter of desktops.
bool IsCompanionFile(const std::string& path);

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_FILE_NAMES_H_
