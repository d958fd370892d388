// Bounds the queries that the web front has in progress.
#ifndef RIF_CLIENT_WEB_CALL_PLACES_H_
#define RIF_CLIENT_WEB_CALL_PLACES_H_

#include <atomic>
#include <cstdint>
#include <utility>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "client/web/http/reply.h"
#include "core/base/status_macros.h"

namespace rif::web {

struct CallPlaces {
  const uint64_t most;
  std::atomic<uint64_t> taken = 0;
};

// One request's hold on a place. It starts without one.
class CallPlace {
 public:
  explicit CallPlace(CallPlaces& places) : places_(places) {}
  CallPlace(const CallPlace&) = delete;
  ~CallPlace() { Leave(); }

  // ResourceExhausted if there is none.
  absl::Status Take() {
    if (std::exchange(held_, true) || ++places_.taken <= places_.most) return absl::OkStatus();
    Leave();
    return absl::ResourceExhaustedError(
        absl::StrCat("the web front is overloaded: it has its --max-calls of ", places_.most));
  }

  // For a reply that has begun, and so cannot be refused any more.
  absl::Status Await(const Reply& reply) {
    while (!Take().ok()) {
      RIF_RETURN_IF_ERROR(reply.CheckWanted());
      absl::SleepFor(absl::Milliseconds(10));
    }
    return absl::OkStatus();
  }

  void Leave() { places_.taken -= std::exchange(held_, false); }

 private:
  CallPlaces& places_;
  bool held_ = false;
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_CALL_PLACES_H_
