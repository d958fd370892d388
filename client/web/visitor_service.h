// The backend as one HTTP request uses it.
#ifndef RIF_CLIENT_WEB_VISITOR_SERVICE_H_
#define RIF_CLIENT_WEB_VISITOR_SERVICE_H_

#include <string>
#include <utility>

#include "absl/strings/str_join.h"
#include "client/lib/results.h"
#include "client/web/http/reply.h"
#include "core/base/mutex.h"
#include "core/base/status_macros.h"
#include "proto/cpp/query_service.h"

namespace rif::web {

// Each call bears the visitor's token, and ends if the visitor goes. The reply's headers tell who
// answered, and a call fails if it would make them untrue.
class VisitorService final : public QueryService {
 public:
  VisitorService(QueryService& backend, std::string token, Reply& reply)
      : backend_(backend), token_(std::move(token)), reply_(reply) {}

#define RIF_CALL_FOR_VISITOR(Name)                                                      \
  absl::Status Name(const Call& call, const v1::Name##Request& request,                 \
                    Replies<v1::Name##Response> replies) override {                     \
    return backend_.Name(ForVisitor(call), request, [&](v1::Name##Response& response) { \
      RIF_RETURN_IF_ERROR(Credit(response));                                            \
      return replies(response);                                                         \
    });                                                                                 \
  }
  RIF_FOR_EACH_RPC(RIF_CALL_FOR_VISITOR)
#undef RIF_CALL_FOR_VISITOR

 private:
  Call ForVisitor(const Call& call) const {
    Call own = call;
    own.token = token_;
    own.watches_reader = true;
    own.checkpoint = [this, &call] {
      RIF_RETURN_IF_ERROR(reply_.CheckWanted());
      return call.checkpoint ? call.checkpoint() : absl::OkStatus();
    };
    return own;
  }

  template <typename Response>
  absl::Status Credit(const Response& response) {
    const MutexLock lock(mutex_);
    const size_t missing = provenance_.missing_shards.size();
    if constexpr (requires { response.origin(); }) {
      provenance_.Add(response.origin());
      if (provenance_.identities.size() > 1)
        return absl::UnavailableError("the index was replaced meanwhile; try again");
      reply_.Set("Rif-Identity", response.origin().identity());
    } else {
      provenance_.Add(response);
    }
    if (provenance_.missing_shards.size() == missing) return absl::OkStatus();
    if (provenance_.shards > 0) reply_.Set("Rif-Shards", absl::StrCat(provenance_.shards));
    return reply_.Set("Rif-Missing-Shards", absl::StrJoin(provenance_.missing_shards, ", "))
               ? absl::OkStatus()
               : absl::UnavailableError("a shard was lost meanwhile; try again");
  }

  QueryService& backend_;
  const std::string token_;
  Reply& reply_;
  Mutex mutex_;
  client::Provenance provenance_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_VISITOR_SERVICE_H_
