#include "server/gateway/shard_set.h"

#include "core/base/status_macros.h"

namespace rif::server {
namespace {

absl::Status ShardIsChanging(const ShardLink& link) {
  return absl::UnavailableError("the index at " + link.title() + " is being replaced");
}

}  // namespace

absl::StatusOr<v1::IndexInfo> ShardLink::InfoOf(const Call& call, const v1::Origin& origin) {
  // While replicas are being updated, it may take a few calls to reach one with this version.
  for (int attempts_left = 4;; --attempts_left) {
    {
      const MutexLock lock(mutex_);
      if (const auto known = infos_.find(origin.identity()); known != infos_.end())
        return known->second;
    }
    if (attempts_left == 0) return ShardIsChanging(*this);
    RIF_RETURN_IF_ERROR(service_->ListIndexes(call, {}, [&](const v1::ListIndexesResponse& reply) {
      const MutexLock lock(mutex_);
      if (infos_.size() > kMostCached + reply.indexes_size()) infos_.clear();
      for (const v1::IndexInfo& index : reply.indexes()) infos_[index.identity()] = index;
      return absl::OkStatus();
    }));
  }
}

absl::StatusOr<std::shared_ptr<const ShardLink::Names>> ShardLink::NamesIn(
    const Call& call, const v1::Origin& origin) {
  // Held throughout, so that calls which arrive together fetch the names once.
  const MutexLock lock(names_mutex_);
  if (names_.size() >= kMostCached && !names_.contains(origin.index())) names_.clear();
  auto& [identity, known] = names_[origin.index()];
  if (known != nullptr && identity == origin.identity()) return known;
  auto names = std::make_shared<Names>();
  v1::ListDocumentsRequest request;
  request.mutable_target()->set_index(origin.index());
  RIF_RETURN_IF_ERROR(
      service_->ListDocuments(call, request, [&](const v1::ListDocumentsResponse& reply) {
        names->insert(reply.names().begin(), reply.names().end());
        return reply.origin().identity() == origin.identity() ? absl::OkStatus()
                                                              : ShardIsChanging(*this);
      }));
  identity = origin.identity();
  return known = std::move(names);
}

}  // namespace rif::server
