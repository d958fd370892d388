#include "server/daemon/monitoring/metrics.h"

namespace rif::server {
namespace {

prometheus::Family<prometheus::Counter>& AddCounters(prometheus::Registry& registry,
                                                     const char* name, const char* help) {
  return prometheus::BuildCounter().Name(name).Help(help).Register(registry);
}

}  // namespace

Metrics::Metrics()
    : registry_(std::make_shared<prometheus::Registry>()),
      requests_(AddCounters(*registry_, "rif_requests_total", "Calls that have ended.")),
      patterns_(AddCounters(*registry_, "rif_patterns_total", "Patterns and regions answered.")),
      hits_(AddCounters(*registry_, "rif_hits_total", "Hits sent.")),
      response_bytes_(
          AddCounters(*registry_, "rif_response_bytes_total", "Bytes of replies sent.")),
      durations_(prometheus::BuildHistogram()
                     .Name("rif_request_duration_seconds")
                     .Help("Time from a call's arrival to its last reply.")
                     .Register(*registry_)) {
  Counters& rejections =
      AddCounters(*registry_, "rif_rejections_total", "Calls and connections turned away.");
  for (const char* reason :
       {"unauthenticated", "overload", "limit", "malformed", "stalled", "connections"}) {
    rejections_.push_back(&rejections.Add({{"reason", reason}}));
  }
  Counters& reloads =
      AddCounters(*registry_, "rif_reloads_total", "Changes of index files acted on.");
  for (const char* result : {"loaded", "failed", "removed"}) {
    reloads_.push_back(&reloads.Add({{"result", result}}));
  }
}

void Metrics::Record(const CallRecord& call) {
  const CallSeries& series = SeriesFor(call);
  series.requests->Increment();
  series.patterns->Increment(static_cast<double>(call.patterns));
  series.hits->Increment(static_cast<double>(call.hits));
  series.response_bytes->Increment(static_cast<double>(call.response_bytes));
  series.duration->Observe(absl::ToDoubleSeconds(call.duration));
}

const Metrics::CallSeries& Metrics::SeriesFor(const CallRecord& call) {
  const MutexLock lock(mutex_);
  const auto key = std::tie(call.method, call.code, call.index);
  if (const auto known = series_.find(key); known != series_.end()) return known->second;
  const prometheus::Labels labels = {{"method", call.method}, {"index", call.index}};
  prometheus::Labels with_status = labels;
  with_status["status"] = absl::StatusCodeToString(call.code);
  const prometheus::Histogram::BucketBoundaries seconds = {25e-6,  50e-6, 1e-4, 2.5e-4, 5e-4, 1e-3,
                                                           2.5e-3, 5e-3,  0.01, 0.025,  0.05, 0.1,
                                                           0.25,   0.5,   1,    2.5,    10,   60};
  return series_[key] = {&requests_.Add(with_status), &patterns_.Add(labels), &hits_.Add(labels),
                         &response_bytes_.Add(labels),
                         &durations_.Add({{"method", call.method}}, seconds)};
}

}  // namespace rif::server
