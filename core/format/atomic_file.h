// A file that appears whole or not at all.
#ifndef RIF_CORE_FORMAT_ATOMIC_FILE_H_
#define RIF_CORE_FORMAT_ATOMIC_FILE_H_

#include <sys/stat.h>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/base/descriptor.h"

namespace rif {

// Until Commit the file has no name, so even kill -9 leaves nothing behind. On a filesystem without
// O_TMPFILE it has a hidden one, which the destructor removes.
class AtomicFile {
 public:
  // If `path` is a symbolic link, the file that it leads to is replaced.
  static absl::StatusOr<std::unique_ptr<AtomicFile>> Create(const std::string& path);
  ~AtomicFile();

  absl::Status WriteAt(uint64_t offset, std::string_view bytes);

  // Syncs, renames over the path with the permissions, owner and group of what was there, and syncs
  // the folder.
  absl::Status Commit();
  // After that, what the user should know if the owner or group could not be kept; else empty.
  const std::string& warning() const { return warning_; }

 private:
  AtomicFile() = default;
  void TakeOver(const struct stat& old);

  std::string path_;
  std::string temporary_path_;
  std::string warning_;
  bool named_ = false;
  Descriptor folder_;
  Descriptor file_;
};

}  // namespace rif

#endif  // RIF_CORE_FORMAT_ATOMIC_FILE_H_
