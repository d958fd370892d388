#include "client/web/http/errors.h"

#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"
#include "client/rows/row_writer.h"
#include "core/base/strings.h"

namespace rif::web {
namespace {

constexpr char kHttpStatusPayload[] = "rif/http-status";

}  // namespace

absl::Status WithHttpStatus(int http_status, absl::Status status) {
  status.SetPayload(kHttpStatusPayload, absl::Cord(std::to_string(http_status)));
  return status;
}

int HttpStatusOf(const absl::Status& status) {
  if (const auto own = status.GetPayload(kHttpStatusPayload)) return std::stoi(std::string(*own));
  using Code = absl::StatusCode;
  switch (status.code()) {
    case Code::kInvalidArgument:
    case Code::kFailedPrecondition:
    case Code::kOutOfRange:
      return 400;
    case Code::kUnauthenticated:
      return 401;
    case Code::kPermissionDenied:
      return 403;
    case Code::kNotFound:
      return 404;
    case Code::kAborted:
    case Code::kAlreadyExists:
      return 409;
    case Code::kResourceExhausted:
      return 429;
    case Code::kCancelled:
      return 499;
    case Code::kUnimplemented:
      return 501;
    case Code::kUnavailable:
      return 503;
    case Code::kDeadlineExceeded:
      return 504;
    default:
      return 500;
  }
}

std::string ErrorLine(const absl::Status& status) {
  return absl::StrCat(R"({"error":{"code":")", absl::StatusCodeToString(status.code()),
                      R"(","message":")", EscapeForJson(ToStd(status.message())), "\"}}\n");
}

}  // namespace rif::web
