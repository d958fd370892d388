#include "server/daemon/monitoring/shard_monitor.h"

#include <prometheus/counter.h>
#include <prometheus/gauge.h>

#include "absl/strings/str_cat.h"
#include "server/daemon/monitoring/log.h"

namespace rif::server {

ReplicaEvents MonitorShard(prometheus::Registry& registry, const std::string& label) {
  auto& up = prometheus::BuildGauge()
                 .Name("rif_shard_replica_up")
                 .Help("1 if the last call found the replica serving.")
                 .Register(registry);
  auto& tries = prometheus::BuildCounter()
                    .Name("rif_shard_calls_total")
                    .Help("Tries at a replica that have ended.")
                    .Register(registry);
  const auto changed = [&up, label](const std::string& replica, const absl::Status& state) {
    up.Add({{"shard", label}, {"replica", replica}}).Set(state.ok());
    const std::string subject = absl::StrCat("replica ", replica, " of ", label);
    if (state.ok()) return Log(LogLevel::kInfo, subject + " is up");
    Log(LogLevel::kWarning, absl::StrCat(subject, " is down: ", state.message()));
  };
  const auto tried = [&tries, label](const std::string& replica, absl::StatusCode outcome) {
    tries
        .Add(
            {{"shard", label}, {"replica", replica}, {"status", absl::StatusCodeToString(outcome)}})
        .Increment();
  };
  return {changed, tried};
}

}  // namespace rif::server
