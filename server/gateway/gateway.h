// Answers for a whole collection by asking the services that have its shards or its parts.
#ifndef RIF_SERVER_GATEWAY_GATEWAY_H_
#define RIF_SERVER_GATEWAY_GATEWAY_H_

#include <memory>
#include <string>
#include <vector>

#include "proto/cpp/query_service.h"

namespace rif::server {

struct GatewayMember {
  std::string label;  // For messages.
  std::unique_ptr<QueryService> service;
};

// There is at least one member. Parts give their documents in this order, while shards tell their
// own numbers. Keeps nothing but caches of what the members have said about themselves.
std::unique_ptr<QueryService> MakeGateway(std::vector<GatewayMember> members, bool are_parts);

}  // namespace rif::server

#endif  // RIF_SERVER_GATEWAY_GATEWAY_H_
