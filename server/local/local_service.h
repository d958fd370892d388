// Answers queries from indexes mapped into this process.
#ifndef RIF_SERVER_LOCAL_LOCAL_SERVICE_H_
#define RIF_SERVER_LOCAL_LOCAL_SERVICE_H_

#include <cstdint>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "core/query.h"
#include "proto/cpp/query_service.h"

namespace rif::server {

class Catalog;

// Each call pins the version of the index that it began with, and runs with the pool and limits of
// `execution`. The catalog and the pool must outlive the service.
std::unique_ptr<QueryService> MakeLocalService(const Catalog& catalog, const Execution& execution);

struct LocalOptions {
  int threads = 0;  // 0 for every core.
  bool verify = true;
  uint64_t max_search_steps = Execution().max_search_steps;
  // Hold each query to the daemon's default limits. Otherwise the steps are the only one.
  bool limited = false;
};

// Serves the one index file at `path`.
absl::StatusOr<std::unique_ptr<QueryService>> OpenLocalService(const std::string& path,
                                                               const LocalOptions& options);

}  // namespace rif::server

#endif  // RIF_SERVER_LOCAL_LOCAL_SERVICE_H_
