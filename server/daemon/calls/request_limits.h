// Reads a request from the wire, within the operator's limits. A request that is past one gets
// ResourceExhausted, naming the flag.
#ifndef RIF_SERVER_DAEMON_CALLS_REQUEST_LIMITS_H_
#define RIF_SERVER_DAEMON_CALLS_REQUEST_LIMITS_H_

#include <google/protobuf/message_lite.h>
#include <grpcpp/support/byte_buffer.h>

#include "absl/status/status.h"
#include "server/daemon/calls/pace.h"
#include "server/limits.h"

namespace rif::server {

// Refuses a request with far too many items before they take any memory. Empties `wire`.
absl::Status ParseRequest(grpc::ByteBuffer& wire, const Limits& limits, Pace& pace,
                          google::protobuf::MessageLite& request);

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_REQUEST_LIMITS_H_
