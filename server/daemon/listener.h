// Accepts connections on gRPC's behalf, which by itself cannot limit their number and would take
// over a live unix socket.
#ifndef RIF_SERVER_DAEMON_LISTENER_H_
#define RIF_SERVER_DAEMON_LISTENER_H_

#include <sys/types.h>

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "core/base/descriptor.h"
#include "core/base/mutex.h"

namespace rif::server {

// Thread-safe.
class Listener {
 public:
  struct Handlers {
    std::function<void(int listener, int connection)> accepted;  // Owns the connection.
    std::function<void()> refused;
  };

  // `address` is HOST:PORT, where port 0 picks a free one, or unix:PATH.
  static absl::StatusOr<std::unique_ptr<Listener>> Bind(const std::string& address);
  ~Listener();

  // With the real port.
  const std::string& address() const { return address_; }
  // Whether other machines cannot reach it.
  bool local() const { return local_; }

  // A TCP connection that takes none of what is sent to it for `patience` is closed. Cancelling its
  // calls would not do, since gRPC ends none while a write to their socket is under way.
  void Start(uint64_t max_connections, absl::Duration patience, const Handlers& handlers);
  // Refuses further connections; those that are open stay so.
  void Stop();
  void BreakConnections();

  uint64_t OpenConnections();

 private:
  Listener() = default;

  absl::Status BindUnix(const std::string& path);
  absl::Status BindTcp(const std::string& host, const std::string& port);
  void Accept(int socket, uint64_t max_connections, const Handlers& handlers);

  std::string address_;
  std::string socket_path_;
  bool local_ = true;
  std::vector<Descriptor> sockets_;
  std::vector<std::thread> threads_;
  Mutex mutex_;
  // By descriptor. gRPC does not say when it closes one, but the inode behind it then changes.
  std::map<int, ino_t> connections_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_LISTENER_H_
