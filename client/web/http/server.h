// Accepts connections, gives each a thread, and drains them when it is told to stop.
#ifndef RIF_CLIENT_WEB_HTTP_SERVER_H_
#define RIF_CLIENT_WEB_HTTP_SERVER_H_

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "client/web/http/connection.h"
#include "client/web/http/reply.h"

namespace rif::web {

struct ServerOptions {
  std::string listen = "127.0.0.1:8080";
  uint64_t max_connections = 500;
  uint64_t max_request_bytes = 32 << 20;
  double stall_seconds = 60;
  double drain_delay_seconds = 1;
  double drain_timeout_seconds = 25;
};

// One request, while it is being answered.
struct Visit {
  const Request& request;
  Connection& connection;
  Reply& reply;
  bool draining;
};

// Called on many threads at once. The server finishes the reply with what it returns.
using Handler = std::function<absl::Status(const Visit&)>;
// Takes the address, as HOST:PORT, once connections are accepted.
using Listening = std::function<void(const std::string& address, bool is_loopback)>;

// Returns after SIGTERM or SIGINT, when the requests in progress have ended.
absl::Status Serve(const ServerOptions& options, const Handler& handler,
                   const Listening& listening);

// Of HOST, HOST:PORT or [HOST]:PORT, in lower case.
std::string HostOf(std::string_view authority);

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_HTTP_SERVER_H_
