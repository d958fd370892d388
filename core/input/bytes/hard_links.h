// A tar archive holds a file's bytes once, and each further hard link to it is only a name.
#ifndef RIF_CORE_INPUT_BYTES_HARD_LINKS_H_
#define RIF_CORE_INPUT_BYTES_HARD_LINKS_H_

#include <cstdint>
#include <map>
#include <string>

#include "absl/status/statusor.h"
#include "core/base/descriptor.h"
#include "core/input/bytes/byte_stream.h"

namespace rif {

// The members that an archive's hard links lead to. A compressed archive cannot be read from the
// middle, so they are copied to a temporary file, which has no name and goes with this object.
class HardLinkTargets {
 public:
  // Reads the archive twice, so it must be a regular file.
  static absl::StatusOr<HardLinkTargets> Collect(const std::string& archive);

  // The bytes of the member `target`, valid while this lives. `path` names them in errors.
  absl::StatusOr<ByteStream> Open(const std::string& target, const std::string& path) const;

 private:
  struct Extent {
    uint64_t begin = 0;
    uint64_t end = 0;
  };

  Descriptor copies_;
  std::map<std::string, Extent> extents_;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_BYTES_HARD_LINKS_H_
