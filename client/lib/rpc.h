// Helpers for code that is generic in the RPC, or reads its replies.
#ifndef RIF_CLIENT_LIB_RPC_H_
#define RIF_CLIENT_LIB_RPC_H_

#include <cstddef>
#include <cstdint>
#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "proto/cpp/query_service.h"

namespace rif::client {

template <typename Request>
struct Rpc;

#define RIF_DESCRIBE_RPC(Name)                           \
  template <>                                            \
  struct Rpc<v1::Name##Request> {                        \
    using Response = v1::Name##Response;                 \
    static constexpr auto kMethod = &QueryService::Name; \
  };
RIF_FOR_EACH_RPC(RIF_DESCRIBE_RPC)
#undef RIF_DESCRIBE_RPC

template <typename Request>
using ResponseTo = typename Rpc<Request>::Response;

// Rows [begin, end) of a reply, all for one item of the request.
struct RowGroup {
  size_t item = 0;
  int begin = 0;
  int end = 0;
  uint64_t total = 0;
  bool truncated = false;
};

// Visits the groups of a reply in order.
void ForEachGroup(const v1::Groups& groups, absl::FunctionRef<void(const RowGroup&)> visit);

using DocumentNames = google::protobuf::Map<uint64_t, std::string>;

// The name of `document`, or its number if the reply has no name for it.
std::string NameOf(const DocumentNames& names, uint64_t document);

inline bool IsReverse(const v1::Hits& hits, int row) {
  return row < hits.reverse_size() && hits.reverse(row);
}

}  // namespace rif::client

#endif  // RIF_CLIENT_LIB_RPC_H_
