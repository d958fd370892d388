// The web front's own metrics, in Prometheus's text format.
#ifndef RIF_CLIENT_WEB_METRICS_H_
#define RIF_CLIENT_WEB_METRICS_H_

#include <cstdint>
#include <memory>
#include <string>

#include "absl/time/time.h"

namespace rif::web {

// Thread-safe.
class WebMetrics {
 public:
  WebMetrics();
  ~WebMetrics();

  // `route` is one of a few fixed words, never a client's text.
  void Record(const std::string& route, int http_status, absl::Duration duration);
  std::string Text(uint64_t calls_in_progress) const;

 private:
  struct Families;

  std::unique_ptr<Families> families_;
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_METRICS_H_
