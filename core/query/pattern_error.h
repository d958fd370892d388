// Marks the errors whose message names a pattern by its number. A query that searches for patterns
// of its own making, as amplicon does, can then explain the numbering.
#ifndef RIF_CORE_QUERY_PATTERN_ERROR_H_
#define RIF_CORE_QUERY_PATTERN_ERROR_H_

#include <string>

#include "absl/status/status.h"
#include "absl/strings/cord.h"

namespace rif {

inline constexpr char kPatternPayload[] = "rif/pattern";

inline absl::Status PatternPastALimit(const std::string& message) {
  absl::Status status = absl::ResourceExhaustedError(message);
  status.SetPayload(kPatternPayload, absl::Cord());
  return status;
}

inline bool NumbersAPattern(const absl::Status& status) {
  return status.GetPayload(kPatternPayload).has_value();
}

}  // namespace rif

#endif  // RIF_CORE_QUERY_PATTERN_ERROR_H_
