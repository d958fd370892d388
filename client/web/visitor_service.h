// The backend as one HTTP request uses it.
#ifndef RIF_CLIENT_WEB_VISITOR_SERVICE_H_
#define RIF_CLIENT_WEB_VISITOR_SERVICE_H_

#include <string>
#include <utility>

#include "absl/strings/str_join.h"
#include "client/web/http/reply.h"
#include "core/base/status_macros.h"
#include "proto/cpp/query_service.h"

namespace rif::web {

// Each call bears the visitor's token, and ends if the visitor goes. The reply's headers tell who
// answered.
class VisitorService final : public QueryService {
 public:
  VisitorService(QueryService& backend, std::string token, Reply& reply)
      : backend_(backend), token_(std::move(token)), reply_(reply) {}

#define RIF_CALL_FOR_VISITOR(Name)                                                      \
  absl::Status Name(const Call& call, const v1::Name##Request& request,                 \
                    Replies<v1::Name##Response> replies) override {                     \
    return backend_.Name(ForVisitor(call), request, [&](v1::Name##Response& response) { \
      Credit(response);                                                                 \
      return replies(response);                                                         \
    });                                                                                 \
  }
  RIF_FOR_EACH_RPC(RIF_CALL_FOR_VISITOR)
#undef RIF_CALL_FOR_VISITOR

 private:
  Call ForVisitor(const Call& call) const {
    Call own = call;
    own.token = token_;
    own.checkpoint = [this, &call] {
      RIF_RETURN_IF_ERROR(reply_.CheckWanted());
      return call.checkpoint ? call.checkpoint() : absl::OkStatus();
    };
    return own;
  }

  template <typename Response>
  void Credit(const Response& response) const {
    if constexpr (requires { response.origin(); }) {
      const v1::Origin& origin = response.origin();
      reply_.Set("Rif-Identity", origin.identity());
      if (!origin.missing_shards().empty())
        reply_.Set("Rif-Missing-Shards", absl::StrJoin(origin.missing_shards(), ", "));
    }
  }

  QueryService& backend_;
  const std::string token_;
  Reply& reply_;
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_VISITOR_SERVICE_H_
