// Checks what arrives from a server, so that readers may index its columns freely.
#ifndef RIF_PROTO_CPP_REPLY_CHECK_H_
#define RIF_PROTO_CPP_REPLY_CHECK_H_

#include "absl/status/status.h"
#include "proto/cpp/request_items.h"
#include "rif/v1/rif.pb.h"

namespace rif {

// Internal unless each repeated field of `reply` has an entry for each row of its `groups`, and
// those are for the `items` of the request.
absl::Status CheckColumns(const google::protobuf::Message& reply, const v1::Groups& groups,
                          uint64_t items);

// Internal unless the columns of `reply` agree with each other and with `request`. This serves for
// a reply of plain columns. One with optional or nested columns needs an overload below.
template <typename Request, typename Response>
absl::Status CheckReply(const Request& request, const Response& reply) {
  return CheckColumns(reply, reply.groups(), ItemsIn(request));
}

absl::Status CheckReply(const v1::ListIndexesRequest&, const v1::ListIndexesResponse&);
absl::Status CheckReply(const v1::ListDocumentsRequest&, const v1::ListDocumentsResponse&);
absl::Status CheckReply(const v1::CountRequest&, const v1::CountResponse&);
absl::Status CheckReply(const v1::LocateRequest&, const v1::LocateResponse&);
absl::Status CheckReply(const v1::ExtractRequest&, const v1::ExtractResponse&);
absl::Status CheckReply(const v1::CountByDocumentRequest&, const v1::CountByDocumentResponse&);
absl::Status CheckReply(const v1::DecompressRequest&, const v1::DecompressResponse&);
absl::Status CheckReply(const v1::MatchingStatisticsRequest&,
                        const v1::MatchingStatisticsResponse&);
absl::Status CheckReply(const v1::FindMemsRequest&, const v1::FindMemsResponse&);
absl::Status CheckReply(const v1::FindAmpliconsRequest&, const v1::FindAmpliconsResponse&);
absl::Status CheckReply(const v1::CoverRequest&, const v1::CoverResponse&);
absl::Status CheckReply(const v1::GrepRequest&, const v1::GrepResponse&);

}  // namespace rif

#endif  // RIF_PROTO_CPP_REPLY_CHECK_H_
