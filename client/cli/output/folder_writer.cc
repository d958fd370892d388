#include "client/cli/output/folder_writer.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <system_error>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/rows/output.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::cli {

FolderWriter::~FolderWriter() {
  if (file_.valid()) unlinkat(folder_.get(), base_name_.c_str(), 0);
}

absl::Status FolderWriter::CheckName(std::string_view name) const {
  for (const absl::string_view part : absl::StrSplit(ToAbsl(name), '/')) {
    if (part.empty() || part == ".." || part.find('\0') != absl::string_view::npos) {
      return absl::InvalidArgumentError(
          absl::StrCat("the document name ", Quote(name), " is not a path inside ", Quote(root_)));
    }
  }
  const std::string path = absl::StrCat(root_, "/", ToAbsl(name));
  struct stat existing;
  if (lstat(path.c_str(), &existing) != 0) return absl::OkStatus();
  return absl::AlreadyExistsError(Quote(path) + " exists already; choose another folder");
}

absl::Status FolderWriter::BeginFile(std::string_view name) {
  Finish();
  RIF_RETURN_IF_ERROR(CheckName(name));
  std::error_code error;
  if (!folder_.valid()) std::filesystem::create_directories(root_, error);
  if (error) return absl::ErrnoToStatus(error.value(), "cannot make the folder " + Quote(root_));
  folder_ = Descriptor(open(root_.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
  if (!folder_.valid()) return FileError("open", root_);

  std::vector<std::string> parts = absl::StrSplit(ToAbsl(name), '/');
  base_name_ = parts.back();
  parts.pop_back();
  std::string path = root_;
  for (const std::string& part : parts) {
    absl::StrAppend(&path, "/", part);
    if (mkdirat(folder_.get(), part.c_str(), 0777) != 0 && errno != EEXIST) {
      return FileError("make the folder", path);
    }
    const int inner =
        openat(folder_.get(), part.c_str(), O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (inner < 0) return FileError("enter", path);
    folder_ = Descriptor(inner);
  }
  absl::StrAppend(&path, "/", base_name_);
  quoted_path_ = Quote(path);
  file_ = Descriptor(
      openat(folder_.get(), base_name_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  return file_.valid() ? absl::OkStatus() : FileError("create", path);
}

absl::Status FolderWriter::Append(std::string_view bytes) {
  return WriteFully(file_.get(), bytes, quoted_path_);
}

}  // namespace rif::cli
