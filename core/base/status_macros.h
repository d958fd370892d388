// Early returns for absl::Status and absl::StatusOr.
#ifndef RIF_CORE_BASE_STATUS_MACROS_H_
#define RIF_CORE_BASE_STATUS_MACROS_H_

#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

#define RIF_RETURN_IF_ERROR(expression)                                              \
  do {                                                                               \
    if (absl::Status rif_status = (expression); !rif_status.ok()) return rif_status; \
  } while (false)

// `target` may be a declaration. Expands to several statements.
#define RIF_ASSIGN_OR_RETURN(target, expression) \
  RIF_ASSIGN_OR_RETURN_IMPL(RIF_JOIN(rif_result_, __LINE__), target, expression)

// NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot stand in parentheses.
#define RIF_ASSIGN_OR_RETURN_IMPL(result, target, expression) \
  auto result = (expression);                                 \
  if (!result.ok()) return std::move(result).status();        \
  target = *std::move(result)
// NOLINTEND(bugprone-macro-parentheses)

#define RIF_JOIN(left, right) RIF_JOIN_IMPL(left, right)
#define RIF_JOIN_IMPL(left, right) left##right

#endif  // RIF_CORE_BASE_STATUS_MACROS_H_
