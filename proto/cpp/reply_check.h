// Checks what arrives from a server, so that readers may index its columns freely.
#ifndef RIF_PROTO_CPP_REPLY_CHECK_H_
#define RIF_PROTO_CPP_REPLY_CHECK_H_

#include "absl/status/status.h"
#include "proto/cpp/query_service.h"

namespace rif {

// Internal unless the columns of `reply` agree with each other and with `request`.
#define RIF_DECLARE_CHECK(Name) \
  absl::Status CheckReply(const v1::Name##Request& request, const v1::Name##Response& reply);
RIF_FOR_EACH_RPC(RIF_DECLARE_CHECK)
#undef RIF_DECLARE_CHECK

}  // namespace rif

#endif  // RIF_PROTO_CPP_REPLY_CHECK_H_
