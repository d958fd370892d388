// Reads a request from the wire, within the operator's limits. A request that is past one gets
// ResourceExhausted, naming the flag.
#ifndef RIF_SERVER_DAEMON_CALLS_REQUEST_LIMITS_H_
#define RIF_SERVER_DAEMON_CALLS_REQUEST_LIMITS_H_

#include <google/protobuf/message_lite.h>
#include <grpcpp/support/byte_buffer.h>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "proto/cpp/request_items.h"
#include "server/daemon/calls/pace.h"
#include "server/daemon/settings.h"

namespace rif::server {

absl::Status CheckLimit(uint64_t value, uint64_t limit, absl::string_view what, const char* flag);

// Refuses a request with far too many items before they take any memory. Empties `wire`.
absl::Status ParseRequest(grpc::ByteBuffer& wire, const Limits& limits, Pace& pace,
                          google::protobuf::MessageLite& request);

template <typename Request>
absl::Status CheckRequest(const Request& request, const Limits& limits) {
  if constexpr (requires { request.patterns(); }) {
    for (int i = 0; i < request.patterns_size(); ++i) {
      if (request.patterns(i).size() <= limits.pattern_bytes) continue;
      return CheckLimit(request.patterns(i).size(), limits.pattern_bytes,
                        absl::StrCat("the length of pattern ", i), "--max-pattern-bytes");
    }
  }
  if constexpr (requires { request.pairs(); }) {
    for (const auto& pair : request.pairs()) {
      RIF_RETURN_IF_ERROR(CheckLimit(std::max(pair.forward().size(), pair.reverse().size()),
                                     limits.pattern_bytes, "the length of a primer",
                                     "--max-pattern-bytes"));
    }
    // A product's text is one row, as a hit's context is.
    if (request.texts() && request.max_length() > AmpliconOptions().max_length)
      RIF_RETURN_IF_ERROR(CheckLimit(request.max_length(), 2 * limits.context,
                                     "the length of a product with its text",
                                     "--max-context, doubled,"));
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
  if constexpr (requires { request.max_line_bytes(); }) {
    if (request.max_line_bytes() > GrepOptions().max_line_bytes)
      RIF_RETURN_IF_ERROR(CheckLimit(request.max_line_bytes(), 2 * limits.context,
                                     "the length of a line", "--max-context, doubled,"));
  }
  if constexpr (requires { request.max_positions(); }) {
    RIF_RETURN_IF_ERROR(CheckLimit(request.max_positions(), limits.positions,
                                   "the number of positions", "--max-positions"));
  }
  return CheckLimit(ItemsIn(request), limits.patterns, "the size of the batch", "--max-patterns");
}

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_REQUEST_LIMITS_H_
