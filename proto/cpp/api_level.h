// Keeps a client from taking an older server's answer for one to its own question. Such a server
// ignores the fields that it does not know, and an older gateway passes them on, so only metadata
// can tell.
#ifndef RIF_PROTO_CPP_API_LEVEL_H_
#define RIF_PROTO_CPP_API_LEVEL_H_

#include "rif/v1/rif.pb.h"

namespace rif {

// A server that gets this header answers with its own level in it. Release 1.0 is level 1, and does
// not.
inline constexpr char kLevelHeader[] = "rif-level";
inline constexpr int kApiLevel = 2;

// The least that understands all of the request.
template <typename Request>
int LevelOf(const Request& request) {
  bool second = false;
  if constexpr (requires { request.document_globs(); }) second |= !request.document_globs().empty();
  if constexpr (requires { request.include_zeros(); })
    second |= request.by_sample() || request.include_zeros();
  if constexpr (requires { request.details(); }) second |= request.details();
  if constexpr (requires { request.original(); }) second |= request.original();
  if constexpr (requires { request.tolerance(); }) second |= request.has_tolerance();
  if constexpr (requires { request.cigars(); }) second |= request.cigars();
  return second ? 2 : 1;
}

// From a server of release 1.1, a hit's distance has to do.
inline uint32_t SamDistanceAt(const v1::LocateResponse& reply, int row) {
  if (!reply.sam_distances().empty()) return reply.sam_distances(row);
  return row < reply.hits().distances_size() ? reply.hits().distances(row) : 0;
}

}  // namespace rif

#endif  // RIF_PROTO_CPP_API_LEVEL_H_
