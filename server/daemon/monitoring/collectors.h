// The metrics that are read when Prometheus asks, rather than counted.
#ifndef RIF_SERVER_DAEMON_MONITORING_COLLECTORS_H_
#define RIF_SERVER_DAEMON_MONITORING_COLLECTORS_H_

#include <prometheus/collectable.h>

#include <atomic>
#include <vector>

#include "server/daemon/calls/admission.h"
#include "server/daemon/calls/memory_budget.h"
#include "server/daemon/listener.h"
#include "server/daemon/reloader.h"
#include "server/local/catalog.h"

namespace rif::server {

// The indexes, the calls and connections in progress, and the process itself.
class StateCollector : public prometheus::Collectable {
 public:
  StateCollector(const Catalog& catalog, const Reloader& reloader, const Admission& admission,
                 const MemoryBudget& memory, Listener& listener, const std::atomic<bool>& ready);

  std::vector<prometheus::MetricFamily> Collect() const override;

 private:
  const Catalog& catalog_;
  const Reloader& reloader_;
  const Admission& admission_;
  const MemoryBudget& memory_;
  Listener& listener_;
  const std::atomic<bool>& ready_;
  const double start_seconds_;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_MONITORING_COLLECTORS_H_
