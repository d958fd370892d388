#include "server/local/catalog.h"

#include <filesystem>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::server {

std::string IndexName(const std::string& path) {
  const std::string stem = std::filesystem::path(path).stem();
  std::string name;
  for (std::string_view rest = stem; !rest.empty();) {
    const size_t length = absl::ascii_isprint(rest[0]) ? 1 : Utf8CharacterLength(rest);
    name += length == 0 ? "_" : rest.substr(0, length);
    rest.remove_prefix(std::max<size_t>(length, 1));
  }
  return name;
}

absl::StatusOr<PinnedIndex> LoadIndex(const std::string& path, const OpenOptions& options) {
  const absl::Time start = absl::Now();
  RIF_ASSIGN_OR_RETURN(std::unique_ptr<Index> index, Index::Open(path, options));
  return std::make_shared<const ServedIndex>(
      ServedIndex{IndexName(path), std::move(index), absl::Now() - start});
}

absl::StatusOr<PinnedIndex> Catalog::Find(std::string_view name) const {
  const MutexLock lock(mutex_);
  if (name.empty() && indexes_.size() == 1) return indexes_.begin()->second;
  if (const auto found = indexes_.find(name); found != indexes_.end()) return found->second;
  if (indexes_.empty()) return absl::NotFoundError("no index is being served");

  constexpr size_t kLongestList = 500;
  std::string names;
  for (const auto& [served_name, index] : indexes_) {
    if (names.size() > kLongestList) {
      names += ", ...";
      break;
    }
    absl::StrAppend(&names, names.empty() ? "" : ", ", Quote(served_name));
  }
  if (name.empty()) {
    return absl::InvalidArgumentError(
        "several indexes are served, so name one (--name, or target.index): " + names);
  }
  return absl::NotFoundError(absl::StrCat("no index is named ", Quote(name), "; serving ", names));
}

std::vector<PinnedIndex> Catalog::List() const {
  const MutexLock lock(mutex_);
  std::vector<PinnedIndex> list;
  list.reserve(indexes_.size());
  for (const auto& [name, index] : indexes_) list.push_back(index);
  return list;
}

// Unmapping can be slow, so here and in Remove the old version outlives the lock.
void Catalog::Put(PinnedIndex index) {
  const MutexLock lock(mutex_);
  indexes_[index->name].swap(index);
}

bool Catalog::Remove(const std::string& name) {
  MutexLock lock(mutex_);
  const auto removed = indexes_.extract(name);
  lock.unlock();
  return !removed.empty();
}

}  // namespace rif::server
