// A read-only mapping that notices when its file changes.
#ifndef RIF_CORE_FORMAT_MAPPED_FILE_H_
#define RIF_CORE_FORMAT_MAPPED_FILE_H_

#include <sys/stat.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "core/base/descriptor.h"
#include "core/format/fault_guard.h"

namespace rif {

// Thread-safe. Reading never faults, whatever happens to the file.
class MappedFile {
 public:
  static absl::StatusOr<std::unique_ptr<MappedFile>> Open(const std::string& path);
  ~MappedFile();

  const uint8_t* data() const { return data_; }
  uint64_t size() const { return opened_.st_size; }

  // Maps the pages of a range at once, which is quicker than a fault for each.
  void Populate(uint64_t offset, uint64_t bytes) const;

  // True if what has been read so far may not be what the file held when it was opened. The kernel
  // updates the size and time before the content, so ask after reading.
  bool Changed() const;

 private:
  MappedFile() = default;

  Descriptor file_;
  struct stat opened_ = {};
  uint8_t* data_ = nullptr;
  std::optional<FaultGuard> guard_;
};

}  // namespace rif

#endif  // RIF_CORE_FORMAT_MAPPED_FILE_H_
