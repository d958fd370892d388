// The counters behind /metrics. docs/operations.md lists them.
#ifndef RIF_SERVER_DAEMON_MONITORING_METRICS_H_
#define RIF_SERVER_DAEMON_MONITORING_METRICS_H_

#include <prometheus/counter.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <array>
#include <map>
#include <memory>
#include <string>
#include <tuple>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "core/base/mutex.h"
#include "server/daemon/reloader.h"

namespace rif::server {

enum class Rejection { kUnauthenticated, kOverload, kLimit, kMalformed, kStalled, kConnections };

struct CallRecord {
  const char* method;
  std::string index = {};  // A served name, never the client's text; empty if there was none.
  absl::StatusCode code = absl::StatusCode::kOk;
  absl::Duration duration = {};
  uint64_t patterns = 0;
  uint64_t hits = 0;
  uint64_t response_bytes = 0;
};

// Thread-safe.
class Metrics {
 public:
  Metrics();

  const std::shared_ptr<prometheus::Registry>& registry() const { return registry_; }

  void Record(const CallRecord& call);
  void Record(Rejection reason) { rejections_[static_cast<size_t>(reason)]->Increment(); }
  void Record(ReloadEvent::Result result) { reloads_[static_cast<size_t>(result)]->Increment(); }

 private:
  using Counters = prometheus::Family<prometheus::Counter>;
  // Looking series up by their labels costs more than a short query does.
  struct CallSeries {
    prometheus::Counter* requests;
    prometheus::Counter* patterns;
    prometheus::Counter* hits;
    prometheus::Counter* response_bytes;
    prometheus::Histogram* duration;
  };

  const CallSeries& SeriesFor(const CallRecord& call);

  const std::shared_ptr<prometheus::Registry> registry_;
  Counters& requests_;
  Counters& patterns_;
  Counters& hits_;
  Counters& response_bytes_;
  prometheus::Family<prometheus::Histogram>& durations_;
  std::vector<prometheus::Counter*> rejections_;
  std::vector<prometheus::Counter*> reloads_;
  Mutex mutex_;
  std::map<std::tuple<const char*, absl::StatusCode, std::string>, CallSeries, std::less<>> series_
      ABSL_GUARDED_BY(mutex_);
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_MONITORING_METRICS_H_
