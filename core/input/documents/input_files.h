// Expands the paths that a user gives into files.
#ifndef RIF_CORE_INPUT_DOCUMENTS_INPUT_FILES_H_
#define RIF_CORE_INPUT_DOCUMENTS_INPUT_FILES_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/build.h"
#include "core/input/documents/file_notes.h"

namespace rif {

struct InputFile {
  std::string path;
  std::string name;      // Its path below `root`, or else its own name.
  std::string root;      // The folder given, in full, or the archive; empty for a file by itself.
  bool by_name = false;  // The user named it, so it is unpacked whatever it holds.
  bool regular = true;   // Otherwise it can be read only once.
  uint64_t bytes = 0;
  bool in_archive = false;
};

// Folders are walked in the byte order of their names. In them, special files are skipped, and so
// are symbolic links that are broken or lead to what is read anyway. Refuses an `output` that is
// one of the files.
absl::StatusOr<std::vector<InputFile>> ListInputFiles(std::span<const std::string> paths,
                                                      const ReadOptions& options,
                                                      const std::string& output, FileNotes& notes);

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_INPUT_FILES_H_
