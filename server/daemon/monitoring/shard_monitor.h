// Logs and counts how a gateway's shards or parts fare.
#ifndef RIF_SERVER_DAEMON_MONITORING_SHARD_MONITOR_H_
#define RIF_SERVER_DAEMON_MONITORING_SHARD_MONITOR_H_

#include <prometheus/registry.h>

#include <string>

#include "proto/cpp/remote_service.h"

namespace rif::server {

// `label` is the shard's replicas as the operator gave them. The registry must outlive the result.
ReplicaEvents MonitorShard(prometheus::Registry& registry, const std::string& label);

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_MONITORING_SHARD_MONITOR_H_
