#include "server/daemon/reloader.h"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "core/base/descriptor.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::server {

using Result = ReloadEvent::Result;

Reloader::Reloader(std::vector<std::string> paths, Catalog& catalog, OpenOptions options,
                   std::function<void(const ReloadEvent&)> report)
    : paths_(std::move(paths)), catalog_(catalog), options_(options), report_(std::move(report)) {}

absl::Status Reloader::LoadAll() {
  for (const std::string& path : paths_) {
    if (access(path.c_str(), R_OK) != 0) return FileError("open", path);
  }
  const Listing listing = List();
  RIF_RETURN_IF_ERROR(listing.clash);
  for (const auto& [name, file] : listing.files) {
    absl::Status status = Load(file, tracked_[name]);
    if (status.ok()) continue;
    if (std::ranges::count(paths_, file.path) > 0) return status;
    report_({Result::kFailed, std::string(status.message())});
  }
  CountFailures(listing);
  return absl::OkStatus();
}

void Reloader::Scan(bool at_once) {
  const Listing listing = List();
  for (const absl::Status& problem : listing.problems) {
    if (std::ranges::count(reported_problems_, problem) > 0) continue;
    report_({Result::kFailed, std::string(problem.message())});
  }
  reported_problems_ = listing.problems;

  for (auto next = tracked_.begin(); next != tracked_.end();) {
    const auto entry = next++;
    auto& [name, tracked] = *entry;
    const auto covers = [&path = tracked.path](const std::string& place) {
      return path.starts_with(place);
    };
    if (listing.files.contains(name) || std::ranges::any_of(listing.unreachable, covers)) continue;
    // Some tools replace a file by removing it first.
    if (std::exchange(tracked.seen, {}) != Stamp{} && !at_once) continue;
    if (catalog_.Remove(name)) report_({Result::kRemoved, "removed " + Quote(name)});
    tracked_.erase(entry);
  }

  for (const auto& [name, file] : listing.files) {
    Tracked& tracked = tracked_[name];
    const bool settled = std::exchange(tracked.seen, file.stamp) == file.stamp;
    const auto in_service = [&, &name = name] {
      const auto served = catalog_.Find(name);
      return served.ok() && (*served)->index->CheckUnchanged().ok();
    };
    // A change of mode or owner is no reason to load what is being served.
    if (file.stamp != tracked.tried && file.stamp.content == tracked.tried.content &&
        !tracked.failed && in_service()) {
      tracked.tried = file.stamp;
    }
    const bool due = file.stamp != tracked.tried || absl::Now() >= tracked.retry;
    if (at_once ? !due && in_service() : !due || !settled) continue;
    if (const absl::Status status = Load(file, tracked); !status.ok()) {
      report_(
          {Result::kFailed,
           absl::StrCat(status.message(), in_service() ? "; still serving the old version" : "")});
    }
  }
  CountFailures(listing);
}

void Reloader::CountFailures(const Listing& listing) {
  failed_files_ = listing.problems.size() +
                  std::ranges::count_if(tracked_, [](auto& entry) { return entry.second.failed; });
}

Reloader::Listing Reloader::List() const {
  namespace fs = std::filesystem;
  Listing listing;
  for (const std::string& path : paths_) {
    std::error_code error;
    if (!fs::is_directory(path, error)) {
      AddFile(path, listing);
      continue;
    }
    for (fs::directory_iterator entry(path, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
      const fs::path& file = entry->path();
      if (file.extension() == ".rif" && !file.filename().native().starts_with('.')) {
        AddFile(file, listing);
      }
    }
    if (error) {
      listing.problems.push_back(absl::ErrnoToStatus(error.value(), "cannot list " + Quote(path)));
      listing.unreachable.insert(path);
    }
  }
  return listing;
}

void Reloader::AddFile(const std::string& path, Listing& listing) const {
  struct stat status = {};
  if (stat(path.c_str(), &status) != 0) {
    if (errno == ENOENT || errno == ENOTDIR) return;
    listing.problems.push_back(FileError("examine", path));
    listing.unreachable.insert(path);
    return;
  }
  const File file = {path,
                     {{static_cast<int64_t>(status.st_dev), static_cast<int64_t>(status.st_ino),
                       status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec},
                      {status.st_ctim.tv_sec, status.st_ctim.tv_nsec}}};
  const auto [entry, added] = listing.files.try_emplace(IndexName(path), file);
  auto& [name, holder] = *entry;
  if (added || holder.stamp == file.stamp) return;
  listing.problems.push_back(absl::InvalidArgumentError(absl::StrCat(
      Quote(holder.path), " and ", Quote(path), " would both be named ", Quote(name))));
  listing.clash = listing.problems.back();
  // The file that is being served keeps its name.
  if (const auto known = tracked_.find(name);
      known != tracked_.end() && known->second.path == path) {
    holder = file;
  }
}

absl::Status Reloader::Load(const File& file, Tracked& tracked) {
  constexpr absl::Duration kRetryPause = absl::Seconds(5);
  tracked = {file.path, file.stamp, file.stamp};
  absl::StatusOr<PinnedIndex> index = LoadIndex(file.path, options_);
  if (!index.ok()) {
    tracked.failed = true;
    // A shortage of memory or descriptors may pass; damage does not.
    if (!absl::IsDataLoss(index.status()) && !absl::IsUnimplemented(index.status()) &&
        !absl::IsInvalidArgument(index.status())) {
      tracked.retry = absl::Now() + kRetryPause;
    }
    return index.status();
  }
  const ServedIndex& served = **index;
  std::string message = absl::StrCat("serving ", Quote(served.name), " from ", Quote(file.path),
                                     ": ", FormatBytes(served.index->info().file_bytes),
                                     ", identity ", served.index->info().identity, ", loaded in ",
                                     absl::ToInt64Milliseconds(served.load_time), " ms");
  catalog_.Put(*std::move(index));
  report_({Result::kLoaded, std::move(message)});
  return absl::OkStatus();
}

}  // namespace rif::server
