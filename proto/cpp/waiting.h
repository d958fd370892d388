// How the layers between a user and a shard agree on who waits, and for how long.
#ifndef RIF_PROTO_CPP_WAITING_H_
#define RIF_PROTO_CPP_WAITING_H_

#include "absl/status/status.h"
#include "absl/strings/cord.h"

namespace rif {

// A gateway that has used up its retries says so in a trailer. Its caller counts the time as its
// own retries, which would otherwise multiply from layer to layer. The second trailer tells gRPC's
// own retry policies the same.
inline constexpr char kRetriedTrailer[] = "rif-retried";
inline constexpr char kPushbackTrailer[] = "grpc-retry-pushback-ms";
inline constexpr char kDoNotRetry[] = "-1";

// The same mark on a status within a process.
inline constexpr char kRetriedPayload[] = "rif/retried";
inline absl::Status MarkedAsRetried(absl::Status status) {
  status.SetPayload(kRetriedPayload, absl::Cord());
  return status;
}
inline bool WasRetried(const absl::Status& status) {
  return status.GetPayload(kRetriedPayload).has_value();
}

// The metadata of a call that has Call::watches_reader.
inline constexpr char kReaderHeader[] = "rif-reader";
inline constexpr char kWatchedReader[] = "watched";

}  // namespace rif

#endif  // RIF_PROTO_CPP_WAITING_H_
