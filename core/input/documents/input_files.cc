#include "core/input/documents/input_files.h"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>

#include "absl/container/flat_hash_set.h"
#include "core/base/descriptor.h"
#include "core/base/status_macros.h"

namespace rif {
namespace {

// Empty if it leads nowhere.
std::filesystem::path RealPath(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::canonical(path, ignored);
}

bool IsLink(const std::string& path) {
  struct stat status = {};
  return lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode);
}

// A path that leads out of the current folder could not be restored below another.
std::string NameOfLoneFile(const std::string& path) {
  const std::filesystem::path normal = std::filesystem::path(path).lexically_normal();
  return normal.is_relative() && *normal.begin() != ".." ? normal : normal.filename();
}

class InputLister {
 public:
  InputLister(std::span<const std::string> arguments, bool follow_links, const std::string& output,
              FileNotes& notes)
      : arguments_(arguments), follow_links_(follow_links), notes_(notes) {
    output_exists_ = stat(output.c_str(), &output_) == 0;
  }

  absl::Status AddArgument(const std::string& path) {
    if (path != "-" && !follow_links_ && IsLink(path)) return Skip(path, kNotFollowed);
    struct stat status = {};
    if ((path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status)) != 0) {
      absl::Status error = FileError("open", path);
      if (!path.starts_with('"') || !path.ends_with('"')) return error;
      return {error.code(), absl::StrCat(error.message(),
                                         "; if git quoted it, use `git ls-files -z` and --null")};
    }
    if (S_ISDIR(status.st_mode)) return AddFolder(path, RealPath(path), "", RealPath(path));
    if (path == "-") return AddFile({path, "stdin", "", true, false}, status);
    return AddFile({path, NameOfLoneFile(path), "", true, S_ISREG(status.st_mode)}, status);
  }

  absl::Status AddExact(const std::string& listed) {
    const std::string path = listed == "-" ? "./-" : listed;
    if (!follow_links_ && IsLink(path)) return Skip(path, kNotFollowed);
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0)
      return IsLink(path) ? SkipBrokenLink(path) : FileError("open", path);
    if (S_ISDIR(status.st_mode)) return Skip(path, "a folder in a list of files");
    return AddIfRegular({path, NameOfLoneFile(path), ""}, status);
  }

  std::vector<InputFile> files;

 private:
  static constexpr const char* kNotFollowed = "a symbolic link, under --no-follow";
  static constexpr const char* kReadAnyway = "a symbolic link to what is read anyway";

  absl::Status AddFile(InputFile file, const struct stat& status) {
    if (output_exists_ && status.st_dev == output_.st_dev && status.st_ino == output_.st_ino) {
      return absl::InvalidArgumentError("the output is one of the inputs: " + Quote(file.path));
    }
    file.bytes = status.st_size;
    files.push_back(std::move(file));
    return absl::OkStatus();
  }
  absl::Status AddIfRegular(InputFile file, const struct stat& status) {
    return S_ISREG(status.st_mode) ? AddFile(std::move(file), status)
                                   : Skip(file.path, "a special file");
  }

  // `real` is where `path` leads. A folder is `linked` if it was reached through a link.
  absl::Status AddFolder(const std::filesystem::path& path, const std::filesystem::path& real,
                         const std::string& prefix, const std::string& root, bool linked = false) {
    std::vector<std::string> names;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(path, error), end; !error && entry != end;
         entry.increment(error)) {
      names.push_back(entry->path().filename());
    }
    if (error) return absl::ErrnoToStatus(error.value(), "cannot list " + Quote(path.string()));
    std::ranges::sort(names);

    for (const std::string& name : names) {
      const std::string child = path / name;
      std::filesystem::path target = real / name;
      struct stat status = {};
      if (lstat(child.c_str(), &status) != 0) return FileError("open", child);
      const bool link = S_ISLNK(status.st_mode);
      if (link) {
        RIF_ASSIGN_OR_RETURN(target, Follow(child, status));
        if (target.empty()) continue;
      } else if (linked && claimed_.contains(target.string())) {
        notes_.Add("skipped", child, kReadAnyway);
        continue;
      }
      if (!S_ISDIR(status.st_mode)) {
        RIF_RETURN_IF_ERROR(AddIfRegular({child, prefix + name, root}, status));
        continue;
      }
      if (name == ".git") {
        notes_.Add("including", child,
                   "for tracked files alone, use `git ls-files -z | rif build --null --no-follow "
                   "-f - ...`");
      }
      RIF_RETURN_IF_ERROR(AddFolder(child, target, prefix + name + "/", root, linked || link));
    }
    return absl::OkStatus();
  }

  // Where a link leads, and the status there; or nothing, if it is skipped.
  absl::StatusOr<std::filesystem::path> Follow(const std::string& link, struct stat& status) {
    const std::filesystem::path skipped;
    if (!follow_links_) {
      notes_.Add("skipped", link, kNotFollowed);
      return skipped;
    }
    if (stat(link.c_str(), &status) != 0) {
      RIF_RETURN_IF_ERROR(SkipBrokenLink(link));
      return skipped;
    }
    for (const std::string& argument : std::exchange(arguments_, {})) {
      if (argument != "-") claimed_.insert(RealPath(argument));
    }
    std::filesystem::path target = RealPath(link);
    for (std::filesystem::path above = target;; above = above.parent_path()) {
      if (claimed_.contains(above.string())) {
        notes_.Add("skipped", link, kReadAnyway);
        return skipped;
      }
      if (!above.has_relative_path()) break;
    }
    claimed_.insert(target);
    notes_.Add("followed", link,
               "a symbolic link that leads outside its folder; --no-follow skips those");
    return target;
  }

  // After stat has failed.
  absl::Status SkipBrokenLink(const std::string& path) {
    if (errno != ENOENT && errno != ELOOP && errno != ENOTDIR) return FileError("open", path);
    return Skip(path, errno == ELOOP ? "a symbolic-link loop" : "a broken symbolic link");
  }
  absl::Status Skip(const std::string& path, const char* cause) {
    notes_.Add("skipped", path, cause);
    return absl::OkStatus();
  }

  std::span<const std::string> arguments_;  // Until they are claimed.
  const bool follow_links_;
  FileNotes& notes_;
  struct stat output_ = {};
  bool output_exists_ = false;
  // The real paths of the arguments and of the links followed: each is read with all below it.
  absl::flat_hash_set<std::string> claimed_;
};

}  // namespace

absl::StatusOr<std::vector<InputFile>> ListInputFiles(std::span<const std::string> paths,
                                                      const ReadOptions& options,
                                                      const std::string& output, FileNotes& notes) {
  if (std::ranges::count(paths, "-") > 1)
    return absl::InvalidArgumentError("standard input can be given only once");
  InputLister lister(paths, options.follow_links, output, notes);
  for (const std::string& path : paths) RIF_RETURN_IF_ERROR(lister.AddArgument(path));
  for (const std::string& path : options.exact_inputs) RIF_RETURN_IF_ERROR(lister.AddExact(path));
  return std::move(lister.files);
}

}  // namespace rif
