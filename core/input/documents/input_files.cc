#include "core/input/documents/input_files.h"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>

#include "core/base/descriptor.h"
#include "core/base/status_macros.h"

namespace rif {
namespace {

bool SameFile(const struct stat& left, const struct stat& right) {
  return left.st_dev == right.st_dev && left.st_ino == right.st_ino;
}

class InputLister {
 public:
  InputLister(const std::string& output, const Observer& observer) : observer_(observer) {
    output_exists_ = stat(output.c_str(), &output_) == 0;
  }

  absl::Status AddArgument(const std::string& path) {
    struct stat status = {};
    if ((path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status)) != 0)
      return FileError("open", path);
    if (S_ISDIR(status.st_mode)) {
      std::error_code ignored;
      return AddFolder(path, "",
                       std::filesystem::canonical(path, ignored).filename().string() + "#", status);
    }
    // A path that leads out of the current folder could not be restored below another.
    const std::filesystem::path normal = std::filesystem::path(path).lexically_normal();
    const bool below = normal.is_relative() && *normal.begin() != "..";
    const std::string name = path == "-" ? "stdin" : (below ? normal : normal.filename()).string();
    return AddFile({path, name, "", path != "-" && S_ISREG(status.st_mode)}, status);
  }

  std::vector<InputFile> files;

 private:
  absl::Status AddFile(InputFile file, const struct stat& status) {
    if (output_exists_ && SameFile(status, output_)) {
      return absl::InvalidArgumentError("the output is one of the inputs: " + Quote(file.path));
    }
    file.bytes = status.st_size;
    files.push_back(std::move(file));
    return absl::OkStatus();
  }

  absl::Status AddFolder(const std::filesystem::path& path, const std::string& prefix,
                         const std::string& root, const struct stat& folder) {
    if (std::ranges::any_of(
            ancestors_, [&](const struct stat& ancestor) { return SameFile(ancestor, folder); })) {
      return Skip(path, "a symbolic-link loop");
    }
    std::vector<std::string> names;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(path, error), end; !error && entry != end;
         entry.increment(error)) {
      names.push_back(entry->path().filename());
    }
    if (error) return absl::ErrnoToStatus(error.value(), "cannot list " + Quote(path.string()));
    std::ranges::sort(names);

    ancestors_.push_back(folder);
    for (const std::string& name : names) {
      const std::string child = path / name;
      struct stat status = {};
      if (stat(child.c_str(), &status) != 0) {
        if (errno != ENOENT && errno != ELOOP) return FileError("open", child);
        RIF_RETURN_IF_ERROR(
            Skip(child, errno == ELOOP ? "a symbolic-link loop" : "a broken symbolic link"));
      } else if (S_ISDIR(status.st_mode)) {
        if (name == ".git" && observer_.note) {
          observer_.note("including " + Quote(child) +
                         "; for tracked files alone, use: git ls-files | rif build -f - ...");
        }
        RIF_RETURN_IF_ERROR(AddFolder(child, prefix + name + "/", root, status));
      } else {
        RIF_RETURN_IF_ERROR(S_ISREG(status.st_mode) ? AddFile({child, prefix + name, root}, status)
                                                    : Skip(child, "a special file"));
      }
    }
    ancestors_.pop_back();
    return absl::OkStatus();
  }

  absl::Status Skip(const std::string& path, const char* what) const {
    if (observer_.note) observer_.note(absl::StrCat("skipped ", Quote(path), ": ", what));
    return absl::OkStatus();
  }

  const Observer& observer_;
  struct stat output_ = {};
  bool output_exists_ = false;
  std::vector<struct stat> ancestors_;
};

}  // namespace

absl::StatusOr<std::vector<InputFile>> ListInputFiles(std::span<const std::string> paths,
                                                      const std::string& output,
                                                      const Observer& observer) {
  if (std::ranges::count(paths, "-") > 1)
    return absl::InvalidArgumentError("standard input can be given only once");
  InputLister lister(output, observer);
  for (const std::string& path : paths) RIF_RETURN_IF_ERROR(lister.AddArgument(path));
  return std::move(lister.files);
}

}  // namespace rif
