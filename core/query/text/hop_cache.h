// Lets calls that overlap share one HopTable, which goes with the last of them.
#ifndef RIF_CORE_QUERY_TEXT_HOP_CACHE_H_
#define RIF_CORE_QUERY_TEXT_HOP_CACHE_H_

#include <chrono>
#include <memory>
#include <mutex>
#include <thread>

#include "core/base/mutex.h"
#include "core/base/status_macros.h"
#include "core/query/text/hops.h"
#include "core/schedule/checkpoint.h"

namespace rif {

// Thread-safe.
class HopCache {
 public:
  // As HopTable::Build, always for the same index.
  absl::StatusOr<std::shared_ptr<const HopTable>> Get(const TextIndex& index,
                                                      const Execution& execution) {
    while (!mutex_.try_lock()) {
      RIF_RETURN_IF_ERROR(Checkpoint(execution));
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    const MutexLock lock(mutex_, std::adopt_lock);
    if (auto known = table_.lock()) return known;
    RIF_ASSIGN_OR_RETURN(std::shared_ptr<const HopTable> built, HopTable::Build(index, execution));
    table_ = built;
    return built;
  }

 private:
  Mutex mutex_;
  std::weak_ptr<const HopTable> table_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_TEXT_HOP_CACHE_H_
