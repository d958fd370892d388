// The connections of a gateway, and what each has said about the indexes that it serves. They lead
// either to *shards*, which were cut from one input, or to *parts*: whole indexes, built apart.
#ifndef RIF_SERVER_GATEWAY_SHARD_SET_H_
#define RIF_SERVER_GATEWAY_SHARD_SET_H_

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/status/statusor.h"
#include "core/base/mutex.h"
#include "proto/cpp/query_service.h"

namespace rif::server {

// Thread-safe. The caches note each index's identity, so a reload at a shard cannot outdate them.
class ShardLink {
 public:
  using Names = absl::flat_hash_set<std::string>;

  // `number` is its place among the links.
  ShardLink(std::string label, uint32_t number, bool is_part, std::unique_ptr<QueryService> service)
      : label_(std::move(label)),
        number_(number),
        is_part_(is_part),
        service_(std::move(service)) {}

  const std::string& label() const { return label_; }
  std::string title() const { return (is_part_ ? "part " : "shard ") + label_; }
  uint32_t number() const { return number_; }
  QueryService& service() const { return *service_; }

  // About the index that gave a reply with this origin.
  absl::StatusOr<v1::IndexInfo> InfoOf(const Call& call, const v1::Origin& origin);
  absl::StatusOr<std::shared_ptr<const Names>> NamesIn(const Call& call, const v1::Origin& origin);

 private:
  static constexpr size_t kMostCached = 64;

  const std::string label_;
  const uint32_t number_;
  const bool is_part_;
  const std::unique_ptr<QueryService> service_;
  Mutex mutex_;
  std::map<std::string, v1::IndexInfo> infos_ ABSL_GUARDED_BY(mutex_);
  Mutex names_mutex_;
  // By index: the identity last seen, and its names.
  std::map<std::string, std::pair<std::string, std::shared_ptr<const Names>>> names_
      ABSL_GUARDED_BY(names_mutex_);
};

struct ShardLinks {
  auto begin() const { return all.begin(); }
  auto end() const { return all.end(); }

  std::vector<std::unique_ptr<ShardLink>> all;
  bool are_parts = false;
  // The identities of sets of parts that are known to have no name in common.
  mutable Mutex mutex;
  mutable std::set<std::string> distinct ABSL_GUARDED_BY(mutex);
};

}  // namespace rif::server

#endif  // RIF_SERVER_GATEWAY_SHARD_SET_H_
