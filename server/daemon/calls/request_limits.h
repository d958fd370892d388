// Reads a request from the wire, within the operator's limits. A request that is past one gets
// ResourceExhausted, naming the flag.
#ifndef RIF_SERVER_DAEMON_CALLS_REQUEST_LIMITS_H_
#define RIF_SERVER_DAEMON_CALLS_REQUEST_LIMITS_H_

#include <google/protobuf/message_lite.h>
#include <grpcpp/support/byte_buffer.h>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "server/daemon/calls/pace.h"
#include "server/daemon/settings.h"

namespace rif::server {

absl::Status CheckLimit(uint64_t value, uint64_t limit, absl::string_view what, const char* flag);

// Refuses a request with far too many items before they take any memory. Empties `wire`.
absl::Status ParseRequest(grpc::ByteBuffer& wire, const Limits& limits, Pace& pace,
                          google::protobuf::MessageLite& request);

// The patterns or regions of a request.
template <typename Request>
uint64_t ItemsIn(const Request& request) {
  if constexpr (requires { request.patterns(); }) return request.patterns_size();
  if constexpr (requires { request.regions(); }) return request.regions_size();
  return 0;
}

template <typename Request>
absl::Status CheckRequest(const Request& request, const Limits& limits) {
  if constexpr (requires { request.patterns(); }) {
    for (int i = 0; i < request.patterns_size(); ++i) {
      if (request.patterns(i).size() <= limits.pattern_bytes) continue;
      return CheckLimit(request.patterns(i).size(), limits.pattern_bytes,
                        absl::StrCat("the length of pattern ", i), "--max-pattern-bytes");
    }
  }
  if constexpr (requires { request.document_globs(); }) {
    constexpr uint64_t kMostGlobBytes = 1 << 16;
    uint64_t bytes = 0;
    for (const std::string& glob : request.document_globs()) bytes += glob.size() + 1;
    RIF_RETURN_IF_ERROR(CheckLimit(bytes, kMostGlobBytes, "the size of the globs", "limit"));
  }
  if constexpr (requires { request.context(); }) {
    RIF_RETURN_IF_ERROR(
        CheckLimit(request.context(), limits.context, "the context", "--max-context"));
  }
  if constexpr (requires { request.max_positions(); }) {
    RIF_RETURN_IF_ERROR(CheckLimit(request.max_positions(), limits.positions,
                                   "the number of positions", "--max-positions"));
  }
  return CheckLimit(ItemsIn(request), limits.patterns, "the size of the batch", "--max-patterns");
}

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_REQUEST_LIMITS_H_
