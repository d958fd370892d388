// The calls of rif.v1.RifService without a transport. Local indexes, a remote daemon and the shard
// gateway all implement it, so that each caller is written once.
#ifndef RIF_PROTO_CPP_QUERY_SERVICE_H_
#define RIF_PROTO_CPP_QUERY_SERVICE_H_

#include <functional>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/time/time.h"
#include "rif/v1/rif.pb.h"
#include "rif/v1/rpc_list.h"

namespace grpc {
class ServerContext;
}

namespace rif {

// What a caller says about one call.
struct Call {
  absl::Time deadline = absl::InfiniteFuture();
  // Polled during work, from any thread. An error ends the call with that status. May be empty.
  std::function<absl::Status()> checkpoint;
  // The incoming RPC that this call serves, if any. Outgoing RPCs inherit its cancellation.
  const grpc::ServerContext* parent = nullptr;
  // The caller keeps the other cores busy itself, so work in this process stays on its thread.
  bool one_thread = false;
  // Replies may have `new_names` in place of `document_names`.
  bool names_once = false;
  // The caller can do without the answer. If no daemon is to be had, the call fails with
  // Unavailable well before its deadline.
  bool dispensable = false;
  // A bearer token for this call, in place of the connection's. It must be printable ASCII.
  std::string_view token = {};
  // The caller passes the replies on to a reader of its own, and ends the call if that one stalls.
  // A daemon then waits for it beyond its --stall-timeout.
  bool watches_reader = false;
};

// Receives replies in order, on the calling thread, and may modify or move from them. Blocking
// holds back the producer. An error ends the call with that status.
template <typename Response>
using Replies = absl::FunctionRef<absl::Status(Response&)>;

// Has a method for each RPC of the .proto, with that RPC's name. Thread-safe. Each method blocks
// until its call ends, and a unary RPC gives exactly one reply.
class QueryService {
 public:
  virtual ~QueryService() = default;

  // These are not pure, so that a subclass still compiles when a release adds an RPC.
#define RIF_DECLARE_RPC(Name)                                                           \
  virtual absl::Status Name(const Call& /*call*/, const v1::Name##Request& /*request*/, \
                            Replies<v1::Name##Response> /*replies*/) {                  \
    return absl::UnimplementedError("this service has no " #Name);                      \
  }
  RIF_FOR_EACH_RPC(RIF_DECLARE_RPC)
#undef RIF_DECLARE_RPC
};

}  // namespace rif

#endif  // RIF_PROTO_CPP_QUERY_SERVICE_H_
