// One call to all shards, and the merged replies that come of it.
#ifndef RIF_SERVER_GATEWAY_FAN_OUT_H_
#define RIF_SERVER_GATEWAY_FAN_OUT_H_

#include <algorithm>
#include <cstdint>
#include <list>
#include <string>
#include <vector>

#include "server/gateway/shard_stream.h"
#include "server/message_size.h"

namespace rif::server {

template <typename Request, typename Response>
using Method = absl::Status (QueryService::*)(const Call&, const Request&, Replies<Response>);

template <typename Response>
struct FanOut {
  // `request` must outlive this.
  template <typename Request>
  void Ask(ShardLink& link, const Call& call, Method<Request, Response> method,
           const Request& request) {
    streams.emplace_back(link, call,
                         [&link, method, &request](const Call& own, Replies<Response> replies) {
                           return (link.service().*method)(own, request, replies);
                         });
  }

  // Waits for each shard's first reply, drops those that may be lost, and checks that the rest
  // belong together.
  absl::Status Gather(const ShardLinks& links, const Call& call, bool allow_partial) {
    std::vector<Member> members;
    for (auto stream = streams.begin(); stream != streams.end();) {
      const absl::Status status = stream->NextReply().status();
      absl::StatusOr<v1::IndexInfo> info =
          status.ok() ? stream->link().InfoOf(call, stream->reply.origin()) : status;
      if (info.ok()) {
        info->set_name(stream->reply.origin().index());
        members.push_back({&stream->link(), *std::move(info)});
        ++stream;
      } else if (allow_partial && absl::IsUnavailable(info.status()) && streams.size() > 1) {
        stream = streams.erase(stream);
      } else {
        return info.status();
      }
    }
    RIF_ASSIGN_OR_RETURN(const Whole whole, PlaceMembers(links, members, allow_partial, call));
    origin = streams.front().reply.origin();
    auto member = members.begin();
    for (ShardStream<Response>& stream : streams) {
      stream.place = member++->place;
      if (links.are_parts) AddPartTo(origin, stream.reply.origin());
    }
    origin.set_identity(whole.identity);
    if (!whole.missing.empty()) origin.set_shards(members.size() + whole.missing.size());
    origin.mutable_missing_shards()->Add(whole.missing.begin(), whole.missing.end());
    return absl::OkStatus();
  }

  template <typename Request>
  absl::Status AskAll(const ShardLinks& links, const Call& call, Method<Request, Response> method,
                      const Request& request) {
    for (const auto& link : links) Ask(*link, call, method, request);
    RIF_RETURN_IF_ERROR(Gather(links, call, request.target().allow_partial()));
    if constexpr (requires { request.document_globs(); }) {
      if (!request.document_globs().empty() && streams.back().place.renumbers_lines)
        return absl::FailedPreconditionError(
            "globs cannot choose among the lines of parts, since each part numbers its own");
    }
    return absl::OkStatus();
  }

  // Moves every stream to a pattern, and returns the sum of their totals for it.
  absl::StatusOr<uint64_t> SeekPattern(uint64_t pattern) {
    uint64_t total = 0;
    for (ShardStream<Response>& stream : streams) {
      RIF_ASSIGN_OR_RETURN(const int group, stream.SeekPattern(pattern));
      total += stream.reply.groups().totals(group);
    }
    return total;
  }

  std::list<ShardStream<Response>> streams;
  v1::Origin origin;
};

// Fills one merged reply after another, and sends each when it is full.
template <typename Response>
class MergedReplies {
 public:
  MergedReplies(const v1::Origin& origin, const Call& call, Replies<Response> replies)
      : origin_(origin), replies_(replies), names_(call.names_once) {}

  // Makes room in `message` for an item of this size.
  absl::Status Reserve(size_t bytes) {
    if (bytes_ >= kMessageBytes) RIF_RETURN_IF_ERROR(Send());
    bytes_ += std::max(bytes, kLeastRowBytes);
    return absl::OkStatus();
  }

  absl::Status BeginGroup(uint64_t pattern, uint64_t total, bool truncated = false) {
    RIF_RETURN_IF_ERROR(Reserve(kGroupBytes));
    v1::Groups& groups = *message.mutable_groups();
    groups.add_patterns(pattern);
    groups.add_sizes(0);
    groups.add_totals(total);
    groups.add_truncated(truncated);
    return absl::OkStatus();
  }

  // Counts a row into the last group, which goes on in a new message if this one is full.
  absl::Status BeginRow(size_t bytes) {
    if (const v1::Groups& groups = message.groups(); bytes_ >= kMessageBytes) {
      const int last = groups.patterns_size() - 1;
      RIF_RETURN_IF_ERROR(
          BeginGroup(groups.patterns(last), groups.totals(last), groups.truncated(last)));
    }
    ++*message.mutable_groups()->mutable_sizes()->rbegin();
    bytes_ += std::max(bytes, kLeastRowBytes);
    return absl::OkStatus();
  }

  // Makes sure that the caller can name the document, and returns the document.
  uint64_t Named(uint64_t document, std::string_view name) {
    bytes_ += names_.Add(message, document, [&](uint64_t) { return name; });
    return document;
  }
  // The same for a document by its number in the stream's reply.
  uint64_t Named(ShardStream<Response>& stream, uint64_t own) {
    const uint64_t document = stream.InCollection(own);
    bytes_ += names_.Add(message, document, [&](uint64_t) { return stream.NameOf(own); });
    return document;
  }

  // Copies the hit in the stream's current row.
  void CopyHit(ShardStream<Response>& stream) {
    const v1::Hits& hits = stream.reply.hits();
    message.mutable_hits()->add_documents(Named(stream, hits.documents(stream.row)));
    message.mutable_hits()->add_offsets(hits.offsets(stream.row));
    if (!hits.reverse().empty()) message.mutable_hits()->add_reverse(hits.reverse(stream.row));
    if (stream.row >= std::min(hits.lengths_size(), hits.distances_size())) return;
    message.mutable_hits()->add_lengths(hits.lengths(stream.row));
    message.mutable_hits()->add_distances(hits.distances(stream.row));
    bytes_ += 2 * kNumberBytes;
  }

  // Call once more after the last row.
  absl::Status Send() {
    *message.mutable_origin() = origin_;
    names_.Finish(message);
    RIF_RETURN_IF_ERROR(replies_(message));
    message.Clear();
    bytes_ = 0;
    return absl::OkStatus();
  }

  Response message;

 private:
  const v1::Origin& origin_;
  const Replies<Response> replies_;
  NameSender names_;
  size_t bytes_ = 0;
};

// The gateway's answer to each RPC.
#define RIF_DECLARE_MERGE(Name)                                                                   \
  absl::Status Merge(const ShardLinks& links, const Call& call, const v1::Name##Request& request, \
                     Replies<v1::Name##Response> replies);
RIF_FOR_EACH_RPC(RIF_DECLARE_MERGE)
#undef RIF_DECLARE_MERGE

}  // namespace rif::server

#endif  // RIF_SERVER_GATEWAY_FAN_OUT_H_
