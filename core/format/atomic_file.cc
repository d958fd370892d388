#include "core/format/atomic_file.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <cstdio>
#include <filesystem>
#include <random>

namespace rif {

absl::StatusOr<std::unique_ptr<AtomicFile>> AtomicFile::Create(const std::string& path) {
  std::error_code error;
  std::filesystem::path target = std::filesystem::canonical(path, error);
  if (error) {
    target = path;
  } else if (!std::filesystem::is_regular_file(target, error)) {
    return absl::InvalidArgumentError(Quote(path) + " exists and is not a regular file");
  }
  if (!target.has_filename()) return absl::InvalidArgumentError(Quote(path) + " names no file");
  const std::filesystem::path folder = target.has_parent_path() ? target.parent_path() : ".";

  std::unique_ptr<AtomicFile> file(new AtomicFile);
  file->path_ = target;
  std::random_device random;
  file->temporary_path_ = folder / absl::StrCat(".rif-", absl::Hex(random()), absl::Hex(random()));
  file->folder_ = Descriptor(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!file->folder_.valid()) return FileError("write", path);
  // Naming the file later needs /proc.
  if (access("/proc/self/fd", X_OK) == 0) {
    file->file_ = Descriptor(open(folder.c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666));
  }
  if (!file->file_.valid()) {
    file->file_ = Descriptor(
        open(file->temporary_path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (!file->file_.valid()) return FileError("write", path);
    file->named_ = true;
  }
  return file;
}

AtomicFile::~AtomicFile() {
  if (named_) unlink(temporary_path_.c_str());
}

absl::Status AtomicFile::WriteAt(uint64_t offset, std::string_view bytes) {
  for (size_t done = 0; done < bytes.size();) {
    const ssize_t written =
        pwrite(file_.get(), bytes.data() + done, bytes.size() - done, offset + done);
    if (written < 0 && errno != EINTR) return FileError("write", path_);
    if (written > 0) done += written;
  }
  // Lets the disk work while the next section is computed; Commit reports any error.
  if (bytes.size() >= (1 << 20)) {
    sync_file_range(file_.get(), offset, bytes.size(), SYNC_FILE_RANGE_WRITE);
  }
  return absl::OkStatus();
}

void AtomicFile::TakeOver(const struct stat& old) {
  fchmod(file_.get(), old.st_mode & 0777);
  if (fchown(file_.get(), old.st_uid, old.st_gid) == 0) return;
  const bool same_group = fchown(file_.get(), -1, old.st_gid) == 0;
  struct stat now = {};
  if (fstat(file_.get(), &now) != 0 || (same_group && now.st_uid == old.st_uid)) return;
  warning_ =
      absl::StrCat("warning: ", Quote(path_), " belonged to ", old.st_uid, ":", old.st_gid,
                   " and now to ", now.st_uid, ":", now.st_gid,
                   ", as you may not give it away; if its readers need it, have root run chown");
}

absl::Status AtomicFile::Commit() {
  if (struct stat old = {}; stat(path_.c_str(), &old) == 0) TakeOver(old);
  if (fsync(file_.get()) != 0) return FileError("write", path_);
  if (!named_) {
    const std::string handle = absl::StrCat("/proc/self/fd/", file_.get());
    if (linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, temporary_path_.c_str(), AT_SYMLINK_FOLLOW) !=
        0) {
      return FileError("write", path_);
    }
    named_ = true;
  }
  if (std::rename(temporary_path_.c_str(), path_.c_str()) != 0) return FileError("replace", path_);
  named_ = false;
  // EINVAL: this filesystem has no way to sync a folder.
  if (fsync(folder_.get()) != 0 && errno != EINVAL) return FileError("sync the folder of", path_);
  return absl::OkStatus();
}

}  // namespace rif
