// The connections to the shards, and what each has said about the indexes that it serves.
#ifndef RIF_SERVER_GATEWAY_SHARD_SET_H_
#define RIF_SERVER_GATEWAY_SHARD_SET_H_

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/status/statusor.h"
#include "proto/cpp/query_service.h"

namespace rif::server {

// Thread-safe. The caches note each index's identity, so a reload at a shard cannot outdate them.
class ShardLink {
 public:
  using Names = absl::flat_hash_set<std::string>;

  ShardLink(std::string label, std::unique_ptr<QueryService> service)
      : label_(std::move(label)), service_(std::move(service)) {}

  const std::string& label() const { return label_; }
  QueryService& service() const { return *service_; }

  // About the index that gave a reply with this origin.
  absl::StatusOr<v1::Shard> PlaceOf(const Call& call, const v1::Origin& origin);
  absl::StatusOr<std::shared_ptr<const Names>> NamesIn(const Call& call, const v1::Origin& origin);

 private:
  static constexpr size_t kMostCached = 64;

  const std::string label_;
  const std::unique_ptr<QueryService> service_;
  std::mutex mutex_;
  std::map<std::string, v1::Shard> places_;
  std::mutex names_mutex_;
  // By index: the identity last seen, and its names.
  std::map<std::string, std::pair<std::string, std::shared_ptr<const Names>>> names_;
};

using ShardLinks = std::vector<std::unique_ptr<ShardLink>>;

struct PlacedShard {
  const ShardLink* link;
  v1::Shard place;
};

// Refuses doubled and foreign shards, and missing ones unless `allow_partial`; returns their
// numbers.
absl::StatusOr<std::vector<uint32_t>> FindMissingShards(std::span<const PlacedShard> shards,
                                                        bool allow_partial);

}  // namespace rif::server

#endif  // RIF_SERVER_GATEWAY_SHARD_SET_H_
