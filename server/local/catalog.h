// The indexes being served, by name.
#ifndef RIF_SERVER_LOCAL_CATALOG_H_
#define RIF_SERVER_LOCAL_CATALOG_H_

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "core/base/mutex.h"
#include "core/index.h"

namespace rif::server {

// One version of an index.
struct ServedIndex {
  std::string name;
  std::unique_ptr<const Index> index;
  absl::Duration load_time;
};

// Keeps a version mapped, even once the catalog has let go of it.
using PinnedIndex = std::shared_ptr<const ServedIndex>;

// The name that the file at `path` is served under: its stem, with "_" for each byte that is
// not printable UTF-8.
std::string IndexName(const std::string& path);

absl::StatusOr<PinnedIndex> LoadIndex(const std::string& path, const OpenOptions& options);

// Thread-safe.
class Catalog {
 public:
  // An empty name stands for the only index.
  absl::StatusOr<PinnedIndex> Find(std::string_view name) const;

  // Ordered by name.
  std::vector<PinnedIndex> List() const;

  // Replaces any version of the same name.
  void Put(PinnedIndex index);

  // False if there was no such index.
  bool Remove(const std::string& name);

 private:
  mutable Mutex mutex_;
  std::map<std::string, PinnedIndex, std::less<>> indexes_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rif::server

#endif  // RIF_SERVER_LOCAL_CATALOG_H_
