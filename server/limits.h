// What callers may ask of a server. A request that is past a limit gets ResourceExhausted, naming
// the daemon's flag; docs/operations.md describes each.
#ifndef RIF_SERVER_LIMITS_H_
#define RIF_SERVER_LIMITS_H_

#include <algorithm>
#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/system_limits.h"
#include "core/query.h"
#include "proto/cpp/request_items.h"

namespace rif::server {

struct Limits {
  uint64_t memory = UsableMemory() / 2;
  uint64_t request_bytes = 32 << 20;
  uint64_t patterns = 400'000;  // Their counts always fit gRPC's default message size.
  uint64_t pattern_bytes = 16 << 20;
  uint64_t hits = 1'000'000'000;
  uint64_t sorted_hits = 10'000'000;
  uint64_t search_steps = Execution().max_search_steps;
  uint64_t match_bytes = Execution().max_match_bytes;
  uint64_t context = 100'000;
  uint64_t positions = 10'000;
  uint64_t calls = 128;
  uint64_t streams = 64;
  uint64_t connections = 1000;
  double stall_seconds = 60;
  double connection_age_seconds = 0;
};

inline Execution ExecutionWithin(const Limits& limits, ThreadPool& pool) {
  return {.pool = &pool,
          .max_hits = limits.hits,
          .max_sorted_hits = limits.sorted_hits,
          .max_search_steps = limits.search_steps,
          .max_match_bytes = limits.match_bytes};
}

inline absl::Status CheckLimit(uint64_t value, uint64_t limit, absl::string_view what,
                               const char* flag) {
  if (value <= limit) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat(what, " is ", value, ", and the server's ", flag, " is ", limit));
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

#endif  // RIF_SERVER_LIMITS_H_
