// How the indexes behind a gateway make up one collection.
#ifndef RIF_SERVER_GATEWAY_PLACEMENT_H_
#define RIF_SERVER_GATEWAY_PLACEMENT_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/gateway/shard_set.h"

namespace rif::server {

// The name under which parts are listed whose files have different ones.
inline constexpr char kJoinedParts[] = "joined-parts";

// Where an index's documents and sources stand among all.
struct Placement {
  uint64_t InCollection(uint64_t own) const { return first_document + own * stride; }
  uint64_t Own(uint64_t document) const { return (document - first_document) / stride; }
  bool Has(uint64_t document) const {
    return document >= first_document && (document - first_document) % stride == 0 &&
           Own(document) < documents;
  }

  uint64_t first_document = 0;
  uint64_t stride = 1;
  uint64_t documents = 0;
  uint64_t first_source = 0;
  bool renumbers_lines =
      false;  // Its documents' names are their numbers, but not the collection's.
};

struct Member {
  ShardLink* link;
  v1::IndexInfo info;
  Placement place = {};
};

struct Whole {
  std::string identity;
  std::vector<uint32_t> missing;  // The numbers of shards or parts.
};

void AddPartTo(v1::Origin& whole, const v1::Origin& part);

// Places the members, which are in the order of their links. Refuses those that do not belong
// together, and the lack of any unless `allow_partial`.
absl::StatusOr<Whole> PlaceMembers(const ShardLinks& links, std::span<Member> members,
                                   bool allow_partial, const Call& call);

}  // namespace rif::server

#endif  // RIF_SERVER_GATEWAY_PLACEMENT_H_
