// Answers for a whole collection by asking the daemons that serve its shards.
#ifndef RIF_SERVER_GATEWAY_GATEWAY_H_
#define RIF_SERVER_GATEWAY_GATEWAY_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "proto/cpp/query_service.h"
#include "proto/cpp/remote_service.h"

namespace rif::server {

// `shards` has the replicas' addresses of each shard, in any order: the shards tell their own
// numbers. Connects on first use, and keeps nothing but caches of what the shards have said about
// themselves.
absl::StatusOr<std::unique_ptr<QueryService>> MakeGateway(
    const std::vector<std::vector<std::string>>& shards, const ConnectOptions& options);

}  // namespace rif::server

#endif  // RIF_SERVER_GATEWAY_GATEWAY_H_
