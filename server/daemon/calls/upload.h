// Bounds a request while it is still arriving.
//
// gRPC buffers a message whole before it looks at its size, and tells nothing meanwhile. So we
// count the bytes that it takes from each socket, and lay them to the calls of that connection that
// are reading. With one such call that is its size so far; several share the blame until one of
// them has its message. A call that is not reading gets only a flow-control window.
//
// The counting replaces libc's recvmsg. docs/architecture.md says why, and what would break it.
#ifndef RIF_SERVER_DAEMON_CALLS_UPLOAD_H_
#define RIF_SERVER_DAEMON_CALLS_UPLOAD_H_

#include <grpcpp/server_context.h>
#include <grpcpp/support/byte_buffer.h>

#include <cstdint>
#include <map>

#include "absl/status/status.h"
#include "server/daemon/calls/memory_budget.h"
#include "server/daemon/calls/peer_address.h"
#include "server/daemon/calls/stall_watch.h"

namespace rif::server {

// Lasts while a call reads a message. Ends the call if that is clearly longer than `limit`, does
// not fit `memory`, or is too long in coming.
class Upload {
 public:
  struct Limit {
    uint64_t bytes;
    const char* name;
    // For a call that anyone may make. It takes all the blame, and spares the others none.
    bool suspect = false;
  };

  Upload(StallWatch& stalls, grpc::ServerContextBase& context, CallMemory& memory, Limit limit);
  Upload(const Upload&) = delete;
  Upload& operator=(const Upload&) = delete;
  ~Upload();

  // Call when the read has ended, with the message if it gave one. ResourceExhausted if a bound was
  // passed; the message's size stays charged to `memory` otherwise.
  absl::Status Finish(const grpc::ByteBuffer& message);
  bool stalled() const { return wait_.stalled(); }

  // Tells of bytes that were read from a socket. From any thread.
  static void Received(int socket, int64_t bytes);

 private:
  // By connection. All clients of a Unix socket are taken for one.
  using Uploads = std::multimap<PeerAddress, Upload*>;

  static Uploads& InProgress();
  static void Share(const PeerAddress& peer, int64_t bytes);
  void Blame(int64_t bytes);
  void Leave(int64_t message_bytes);
  absl::Status TooLong() const;

  StallWatch::Wait wait_;
  CallMemory& memory_;
  const int64_t limit_;
  const char* const limit_name_;
  const bool suspect_;
  Uploads::iterator entry_;
  bool reading_ = true;
  int64_t blamed_ = 0;
  int64_t excused_ = 0;
  int64_t charged_ = 0;
  bool condemned_ = false;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_UPLOAD_H_
