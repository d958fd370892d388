// Keeps a catalog in step with files and folders.
#ifndef RIF_SERVER_DAEMON_RELOADER_H_
#define RIF_SERVER_DAEMON_RELOADER_H_

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "server/local/catalog.h"

namespace rif::server {

struct ReloadEvent {
  enum class Result { kLoaded, kFailed, kRemoved };

  Result result;
  std::string message;
};

// Looks at the paths afresh each time, which unlike inotify also works on network filesystems and
// through swapped symbolic links. A folder stands for the *.rif files in it. Not thread-safe.
class Reloader {
 public:
  Reloader(std::vector<std::string> paths, Catalog& catalog, OpenOptions options,
           std::function<void(const ReloadEvent&)> report);

  // Fails if a given path cannot be served, or two files have one name. A bad file in a folder is
  // only reported.
  absl::Status LoadAll();

  // Loads each changed file that looks as it did at the scan before, so not one that is still being
  // copied. With `at_once` it does not wait for that, and tries failed files again.
  void Scan(bool at_once);

  // How many files and folders could not be loaded or listed as they now are. Any thread may ask.
  size_t failed_files() const { return failed_files_; }

 private:
  struct Stamp {
    bool operator==(const Stamp&) const = default;

    std::array<int64_t, 5> content = {};  // Device, inode, size and the time of the last write.
    std::array<int64_t, 2> changed = {};  // The time of that, or of a change of mode or owner.
  };
  struct File {
    std::string path;
    Stamp stamp = {};
  };
  struct Tracked {
    std::string path;
    Stamp seen = {};
    Stamp tried = {};
    absl::Time retry = absl::InfiniteFuture();
    bool failed = false;
  };
  struct Listing {
    std::map<std::string, File> files;  // By index name.
    std::vector<absl::Status> problems;
    std::set<std::string> unreachable;  // Files and folders that may well still be there.
    absl::Status clash;                 // Of two files' names.
  };

  Listing List() const;
  void AddFile(const std::string& path, Listing& listing) const;
  absl::Status Load(const File& file, Tracked& tracked);
  void CountFailures(const Listing& listing);

  const std::vector<std::string> paths_;
  Catalog& catalog_;
  const OpenOptions options_;
  const std::function<void(const ReloadEvent&)> report_;
  std::map<std::string, Tracked> tracked_;
  std::vector<absl::Status> reported_problems_;
  std::atomic<size_t> failed_files_ = 0;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_RELOADER_H_
