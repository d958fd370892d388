#include "client/web/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

namespace rif::web {

struct WebMetrics::Families {
  prometheus::Registry registry;
  prometheus::Family<prometheus::Counter>& requests = prometheus::BuildCounter()
                                                          .Name("rif_web_requests_total")
                                                          .Help("Requests that have ended.")
                                                          .Register(registry);
  prometheus::Family<prometheus::Histogram>& durations =
      prometheus::BuildHistogram()
          .Name("rif_web_request_duration_seconds")
          .Help("The time to answer a request.")
          .Register(registry);
  prometheus::Gauge& calls = prometheus::BuildGauge()
                                 .Name("rif_web_calls_in_flight")
                                 .Help("Queries that count against --max-calls now.")
                                 .Register(registry)
                                 .Add({});
};

WebMetrics::WebMetrics() : families_(std::make_unique<Families>()) {}
WebMetrics::~WebMetrics() = default;

void WebMetrics::Record(const std::string& route, int http_status, absl::Duration duration) {
  families_->requests.Add({{"route", route}, {"status", std::to_string(http_status)}}).Increment();
  families_->durations
      .Add({{"route", route}}, prometheus::Histogram::BucketBoundaries{0.001, 0.003, 0.01, 0.03,
                                                                       0.1, 0.3, 1, 3, 10, 30})
      .Observe(absl::ToDoubleSeconds(duration));
}

std::string WebMetrics::Text(uint64_t calls_in_progress) const {
  families_->calls.Set(static_cast<double>(calls_in_progress));
  return prometheus::TextSerializer().Serialize(families_->registry.Collect());
}

}  // namespace rif::web
