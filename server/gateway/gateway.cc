#include "server/gateway/gateway.h"

#include <utility>

#include "server/gateway/fan_out.h"

namespace rif::server {
namespace {

class Gateway : public QueryService {
 public:
  Gateway(std::vector<GatewayMember> members, bool are_parts) {
    links_.are_parts = are_parts;
    for (GatewayMember& member : members)
      links_.all.push_back(std::make_unique<ShardLink>(std::move(member.label), links_.all.size(),
                                                       are_parts, std::move(member.service)));
  }

#define RIF_MERGE_RPC(Name)                                             \
  absl::Status Name(const Call& call, const v1::Name##Request& request, \
                    Replies<v1::Name##Response> replies) override {     \
    return Answer(call, request, replies);                              \
  }
  RIF_FOR_EACH_RPC(RIF_MERGE_RPC)
#undef RIF_MERGE_RPC

 private:
  template <typename Request, typename Response>
  absl::Status Answer(Call call, const Request& request, Replies<Response> replies) const {
    if constexpr (requires { request.target(); }) {
      call.dispensable = request.target().allow_partial();
      if (links_.are_parts && request.target().index() == kJoinedParts) {
        Request unnamed = request;
        unnamed.mutable_target()->clear_index();
        return Merge(links_, call, unnamed, replies);
      }
    }
    return Merge(links_, call, request, replies);
  }

  ShardLinks links_;
};

}  // namespace

std::unique_ptr<QueryService> MakeGateway(std::vector<GatewayMember> members, bool are_parts) {
  return std::make_unique<Gateway>(std::move(members), are_parts);
}

}  // namespace rif::server
