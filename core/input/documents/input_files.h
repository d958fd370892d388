// Expands the paths that a user gives into files.
#ifndef RIF_CORE_INPUT_DOCUMENTS_INPUT_FILES_H_
#define RIF_CORE_INPUT_DOCUMENTS_INPUT_FILES_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/build.h"

namespace rif {

struct InputFile {
  std::string path;
  std::string name;     // Its path below the folder given, or else its own name.
  std::string folder;   // That folder's name and "#"; empty for a file given by itself.
  bool regular = true;  // Otherwise it can be read only once.
  uint64_t bytes = 0;
};

// Folders are walked in the byte order of their names, following symbolic links. Loops, broken
// links and special files in them are skipped with a note. Refuses an `output` that is one of the
// files.
absl::StatusOr<std::vector<InputFile>> ListInputFiles(std::span<const std::string> paths,
                                                      const std::string& output,
                                                      const Observer& observer);

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_INPUT_FILES_H_
