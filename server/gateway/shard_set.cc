#include "server/gateway/shard_set.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "core/base/status_macros.h"

namespace rif::server {
namespace {

absl::Status ShardIsChanging(const ShardLink& link) {
  return absl::UnavailableError("the index at shard " + link.label() + " is being replaced");
}

}  // namespace

absl::StatusOr<v1::Shard> ShardLink::PlaceOf(const Call& call, const v1::Origin& origin) {
  // While replicas are being updated, it may take a few calls to reach one with this version.
  for (int attempts_left = 4;; --attempts_left) {
    {
      std::lock_guard lock(mutex_);
      if (const auto known = places_.find(origin.identity()); known != places_.end())
        return known->second;
    }
    if (attempts_left == 0) return ShardIsChanging(*this);
    RIF_RETURN_IF_ERROR(service_->ListIndexes(call, {}, [&](const v1::ListIndexesResponse& reply) {
      std::lock_guard lock(mutex_);
      if (places_.size() > kMostCached + reply.indexes_size()) places_.clear();
      for (const v1::IndexInfo& index : reply.indexes()) places_[index.identity()] = index.shard();
      return absl::OkStatus();
    }));
  }
}

absl::StatusOr<std::shared_ptr<const ShardLink::Names>> ShardLink::NamesIn(
    const Call& call, const v1::Origin& origin) {
  // Held throughout, so that calls which arrive together fetch the names once.
  std::lock_guard lock(names_mutex_);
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

absl::StatusOr<std::vector<uint32_t>> FindMissingShards(std::span<const PlacedShard> shards,
                                                        bool allow_partial) {
  constexpr uint32_t kMostShards = 1 << 16;
  const PlacedShard& first = shards.front();
  if (first.place.count() > kMostShards) {
    return absl::FailedPreconditionError(
        absl::StrCat("a gateway serves at most ", kMostShards, " shards"));
  }
  std::vector<const ShardLink*> owners(first.place.count());
  for (const auto& [link, place] : shards) {
    if (place.count() != owners.size() || place.number() >= owners.size() ||
        place.collection() != first.place.collection()) {
      return absl::FailedPreconditionError(
          absl::StrCat("foreign shard: ", link->label(), " and ", first.link->label(),
                       " were not built from the same input with the same number of shards"));
    }
    if (const ShardLink* other = std::exchange(owners[place.number()], link)) {
      return absl::FailedPreconditionError(
          absl::StrCat("doubled shard: ", other->label(), " and ", link->label(),
                       " both serve shard ", place.number(), "; join replicas with a comma"));
    }
  }
  std::vector<uint32_t> missing;
  for (uint32_t number = 0; number < owners.size(); ++number) {
    if (owners[number] == nullptr) missing.push_back(number);
  }
  if (missing.empty() || allow_partial) return missing;
  return absl::FailedPreconditionError(
      absl::StrCat("missing shard: the gateway has no address for shard ",
                   absl::StrJoin(missing, ", "), " of ", owners.size()));
}

}  // namespace rif::server
