// Reads a list of input paths.
#ifndef RIF_CORE_INPUT_DOCUMENTS_PATH_LIST_H_
#define RIF_CORE_INPUT_DOCUMENTS_PATH_LIST_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace rif {

// A path a line, without the white space around it. Skips blank lines and "#" comments.
absl::StatusOr<std::vector<std::string>> ReadPathList(const std::string& path);

// Paths that each end with a zero byte, exact to the byte.
absl::StatusOr<std::vector<std::string>> ReadNullSeparatedPaths(const std::string& path);

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_PATH_LIST_H_
