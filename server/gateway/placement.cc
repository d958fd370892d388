#include "server/gateway/placement.h"

#include <xxhash.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/documents/naming.h"
#include "proto/cpp/reply_names.h"

namespace rif::server {
namespace {

absl::StatusOr<std::vector<uint32_t>> FindMissingShards(std::span<const Member> shards,
                                                        bool allow_partial) {
  constexpr uint32_t kMostShards = 1 << 16;
  const Member& first = shards.front();
  if (first.info.shard().count() > kMostShards) {
    return absl::FailedPreconditionError(
        absl::StrCat("a gateway serves at most ", kMostShards, " shards"));
  }
  std::vector<const ShardLink*> owners(first.info.shard().count());
  for (const Member& member : shards) {
    const ShardLink* link = member.link;
    const v1::Shard& place = member.info.shard();
    if (place.count() != owners.size() || place.number() >= owners.size() ||
        place.collection() != first.info.shard().collection()) {
      return absl::FailedPreconditionError(
          absl::StrCat("foreign shard: ", link->label(), " and ", first.link->label(),
                       " were not built from the same input with the same number of shards; for "
                       "indexes built apart, use --part"));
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

absl::StatusOr<Whole> PlaceShards(std::span<Member> shards, bool allow_partial) {
  RIF_ASSIGN_OR_RETURN(std::vector<uint32_t> missing, FindMissingShards(shards, allow_partial));
  for (Member& shard : shards) {
    if (shard.info.kind() != shards[0].info.kind())
      return absl::FailedPreconditionError("foreign shard: " + shard.link->label() +
                                           " is of another kind");
    shard.place = {shard.info.shard().number(), shard.info.shard().count(), shard.info.documents()};
  }
  const v1::IndexInfo& first = shards[0].info;
  return Whole{first.shard().count() > 1 ? first.shard().collection() : first.identity(),
               std::move(missing)};
}

absl::Status CheckPart(const Member& part, const Member& first) {
  const v1::IndexInfo& info = part.info;
  const std::string problem =
      info.kind() == v1::INDEX_KIND_GRAPH ? " is a graph, which cannot be joined with others"
      : info.kind() != first.info.kind()
          ? " holds another kind of documents than " + first.link->title()
      : info.shard().count() > 1 ? " is a shard, not a whole index; serve shards with rifd --shard"
      : info.sources() == 0      ? " is served by too old a rifd; upgrade it"
                                 : "";
  return problem.empty() ? absl::OkStatus()
                         : absl::FailedPreconditionError(part.link->title() + problem);
}

absl::Status CheckNamesDiffer(std::span<const Member> parts, const Call& call) {
  std::vector<std::shared_ptr<const ShardLink::Names>> held;
  absl::flat_hash_map<std::string_view, const ShardLink*> owners;
  for (const Member& part : parts) {
    v1::Origin origin;
    origin.set_index(part.info.name());
    origin.set_identity(part.info.identity());
    RIF_ASSIGN_OR_RETURN(held.emplace_back(), part.link->NamesIn(call, origin));
    for (const std::string& name : *held.back()) {
      const auto [owner, added] = owners.emplace(name, part.link);
      if (added) continue;
      return absl::FailedPreconditionError(absl::StrCat(
          owner->second->title(), " and ", part.link->title(), " both have a document named ",
          Quote(name), "; build them with --names qualified, or merge them with rif build"));
    }
  }
  return absl::OkStatus();
}

// Two files called contigs.fa, indexed apart, must not answer as one sample.
absl::Status CheckSamplesDiffer(std::span<const Member> parts, const Call& call) {
  const auto is_qualified = [](const Member& part) { return part.info.qualified_names(); };
  if (std::ranges::count_if(parts, is_qualified) < 2) return absl::OkStatus();
  absl::flat_hash_map<std::string, std::pair<SampleOrigin, const ShardLink*>> owners;
  for (const Member& part : parts) {
    if (!is_qualified(part)) continue;
    v1::ListDocumentsRequest request;
    request.mutable_target()->set_index(part.info.name());
    request.set_details(true);
    SourceNames sources;
    const auto check = [&](const v1::ListDocumentsResponse& reply) {
      sources.Read(reply);
      for (int row = 0; row < reply.names_size(); ++row) {
        if (row > 0 && reply.sources(row) == reply.sources(row - 1)) continue;
        const auto origin = SampleOrigin::Of(reply.names(row), sources[reply.sources(row)],
                                             part.info.kind() == v1::INDEX_KIND_FILES);
        const auto& [first, owner] =
            owners.try_emplace(origin.sample, origin, part.link).first->second;
        if (owner == part.link || origin.MayBe(first)) continue;
        return absl::FailedPreconditionError(absl::StrCat(
            owner->title(), " and ", part.link->title(), " both have a sample ",
            Quote(origin.sample), ", from ", Quote(first.path), " and ", Quote(origin.path),
            "; name each file after its sample and build again, or merge the parts with rif build, "
            "which tells them apart"));
      }
      return absl::OkStatus();
    };
    RIF_RETURN_IF_ERROR(part.link->service().ListDocuments(call, request, check));
  }
  return absl::OkStatus();
}

absl::StatusOr<Whole> PlaceParts(const ShardLinks& links, std::span<Member> parts,
                                 bool allow_partial, const Call& call) {
  constexpr size_t kMostRemembered = 256;
  const bool lines = parts[0].info.kind() == v1::INDEX_KIND_LINES;
  std::string identities;
  Whole whole;
  Placement next;
  auto part = parts.begin();
  for (const auto& link : links) {
    if (part == parts.end() || part->link != link.get()) {
      // The lines after those of a lost part would get wrong names.
      if (!allow_partial || lines)
        return absl::UnavailableError(link->title() + " is lost, or lacks the index");
      whole.missing.push_back(link->number());
      continue;
    }
    RIF_RETURN_IF_ERROR(CheckPart(*part, parts[0]));
    part->place = {next.first_document, 1, part->info.documents(), next.first_source,
                   lines && next.first_document > 0};
    next.first_document += part->info.documents();
    next.first_source += part->info.sources();
    identities += part++->info.identity();
  }
  const XXH128_hash_t hash = XXH3_128bits(identities.data(), identities.size());
  whole.identity = absl::StrFormat("%016x%016x", hash.high64, hash.low64);
  if (const MutexLock lock(links.mutex); lines || links.distinct.contains(whole.identity))
    return whole;
  RIF_RETURN_IF_ERROR(CheckSamplesDiffer(parts, call));
  RIF_RETURN_IF_ERROR(CheckNamesDiffer(parts, call));
  const MutexLock lock(links.mutex);
  if (links.distinct.size() == kMostRemembered) links.distinct.clear();
  links.distinct.insert(whole.identity);
  return whole;
}

}  // namespace

void AddPartTo(v1::Origin& whole, const v1::Origin& part) {
  if (whole.index() != part.index()) whole.set_index(kJoinedParts);
  whole.set_nucleotides(whole.nucleotides() && part.nucleotides());
  std::string letters;
  std::ranges::set_union(whole.letters(), part.letters(), std::back_inserter(letters),
                         std::less<uint8_t>());
  whole.set_letters(letters);
}

absl::StatusOr<Whole> PlaceMembers(const ShardLinks& links, std::span<Member> members,
                                   bool allow_partial, const Call& call) {
  return links.are_parts ? PlaceParts(links, members, allow_partial, call)
                         : PlaceShards(members, allow_partial);
}

}  // namespace rif::server
