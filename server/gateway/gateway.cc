#include "server/gateway/gateway.h"

#include "absl/strings/str_join.h"
#include "server/gateway/fan_out.h"

namespace rif::server {
namespace {

class Gateway : public QueryService {
 public:
  explicit Gateway(ShardLinks links) : links_(std::move(links)) {}

#define RIF_MERGE_RPC(Name)                                             \
  absl::Status Name(const Call& call, const v1::Name##Request& request, \
                    Replies<v1::Name##Response> replies) override {     \
    return Merge(links_, call, request, replies);                       \
  }
  RIF_FOR_EACH_RPC(RIF_MERGE_RPC)
#undef RIF_MERGE_RPC

 private:
  const ShardLinks links_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<QueryService>> MakeGateway(
    const std::vector<std::vector<std::string>>& shards, const ConnectOptions& options) {
  if (shards.empty()) return absl::InvalidArgumentError("a gateway needs at least one shard");
  ShardLinks links;
  for (const std::vector<std::string>& replicas : shards) {
    RIF_ASSIGN_OR_RETURN(std::unique_ptr<QueryService> service,
                         ConnectToService(replicas, options));
    links.push_back(std::make_unique<ShardLink>(absl::StrJoin(replicas, ","), std::move(service)));
  }
  return std::make_unique<Gateway>(std::move(links));
}

}  // namespace rif::server
