// Statuses as HTTP reports them.
#ifndef RIF_CLIENT_WEB_HTTP_ERRORS_H_
#define RIF_CLIENT_WEB_HTTP_ERRORS_H_

#include <string>

#include "absl/status/status.h"

namespace rif::web {

// For a fault that HTTP has a status of its own for.
absl::Status WithHttpStatus(int http_status, absl::Status status);

// That status, or else the usual one for its gRPC code.
int HttpStatusOf(const absl::Status& status);

// One line, such as {"error":{"code":"NOT_FOUND","message":"..."}}.
std::string ErrorLine(const absl::Status& status);

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_HTTP_ERRORS_H_
