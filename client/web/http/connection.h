// HTTP/1 on one socket. Only this includes the parser, which is slow to compile.
#ifndef RIF_CLIENT_WEB_HTTP_CONNECTION_H_
#define RIF_CLIENT_WEB_HTTP_CONNECTION_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "client/web/http/message.h"
#include "client/web/http/socket.h"

namespace rif::web {

// What all connections of a server share.
struct Commons {
  uint64_t max_request_bytes;
  absl::Duration stall_timeout;
  std::atomic<bool> draining = false;    // Each reply is then its connection's last.
  std::atomic<uint64_t> body_bytes = 0;  // Of the requests in progress.
  Alarm closing = {};                    // No further request is waited for.
  Alarm abort = {};
};

// Used by one thread at a time, but for the methods that say otherwise.
class Connection {
 public:
  Connection(Descriptor descriptor, Commons& commons);
  ~Connection();

  // Nothing if the connection has come to its end. An error is to be sent as the reply.
  absl::StatusOr<std::optional<Request>> ReadHead();
  bool has_unread_body() const;
  // Valid until the next ReadHead. A body that is left unread ends the connection.
  absl::StatusOr<std::string*> ReadBody();

  // A reply is its head, any number of pieces, and End or BreakOff. All but the head is left out
  // where HTTP allows no body.
  absl::Status SendHead(const ReplyHead& head);
  absl::Status SendPiece(std::string_view piece);
  void End(const Fields& trailers);
  // In a way that no client takes for the end of the body.
  void BreakOff();

  // Lets the client leave this reply unread for any time. Once it has done so for a second, the
  // connection counts as waiting, and so may have to make way for another.
  void AllowPauses();

  bool sends_body() const { return framing_ != Framing::kNoBody; }

  // These are thread-safe.
  const Socket& socket() const { return socket_; }
  // Since when it has waited for a request or the rest of one, or been paused, in Unix nanoseconds;
  // or kBusy.
  int64_t waiting_since() const { return waiting_since_; }
  static constexpr int64_t kBusy = INT64_MAX;

 private:
  // Drops the empty lines that some clients send after a body. False if no request comes.
  bool AwaitRequest();

  struct Exchange;
  class Stream;
  enum class Framing { kNoBody, kLength, kChunks, kUntilClose };

  Socket socket_;
  Commons& commons_;
  std::atomic<int64_t> waiting_since_;
  std::unique_ptr<Stream> stream_;
  std::unique_ptr<Exchange> exchange_;
  Framing framing_ = Framing::kNoBody;
  bool is_last_ = false;
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_HTTP_CONNECTION_H_
