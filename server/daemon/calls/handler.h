// The one way that every RPC takes: guard, admission, reading, a turn to compute, parsing, limits,
// replies, metrics. All that it allocates on the way counts against the memory budget.
#ifndef RIF_SERVER_DAEMON_CALLS_HANDLER_H_
#define RIF_SERVER_DAEMON_CALLS_HANDLER_H_

#include <grpcpp/impl/service_type.h>

#include <memory>

#include "proto/cpp/query_service.h"
#include "server/daemon/calls/admission.h"
#include "server/daemon/calls/guard.h"
#include "server/daemon/calls/memory_budget.h"
#include "server/daemon/calls/stall_watch.h"
#include "server/daemon/calls/turnstile.h"
#include "server/daemon/monitoring/metrics.h"
#include "server/daemon/settings.h"
#include "server/local/catalog.h"

namespace rif::server {

// All of these must outlive the handler.
struct HandlerParts {
  QueryService& service;
  const Catalog& catalog;
  const Limits& limits;
  const Guard& guard;
  Admission& admission;
  MemoryBudget& memory;
  Turnstile* turnstile;  // Null at a gateway, whose calls wait rather than compute.
  uint64_t threads;
  StallWatch& stalls;
  Metrics& metrics;

  bool is_gateway() const { return turnstile == nullptr; }
};

std::unique_ptr<grpc::Service> MakeHandler(const HandlerParts& parts);

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_HANDLER_H_
