// What the operator asked for. docs/operations.md describes each setting.
#ifndef RIF_SERVER_DAEMON_SETTINGS_H_
#define RIF_SERVER_DAEMON_SETTINGS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "proto/cpp/remote_service.h"
#include "server/limits.h"

namespace rif::server {

struct Security {
  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string token_file;
};

struct Settings {
  bool is_gateway() const { return paths.empty(); }

  std::vector<std::string> paths;
  std::vector<std::string> shards;  // Each is its replicas joined by commas.
  std::vector<std::string> parts;   // Likewise.
  ConnectOptions shard_connection;
  std::string listen = "127.0.0.1:50051";
  std::string metrics_listen = "127.0.0.1:9464";
  int threads = 0;
  bool no_verify = false;
  bool stop_with_stdin = false;
  double scan_seconds = 0.25;
  double drain_delay_seconds = 1;
  double drain_timeout_seconds = 25;
  std::string log_format = "text";
  std::string log_level = "info";
  Limits limits;
  Security security;
};

// A flag wins over its environment variable, and that over the config file. Returns an exit status
// if it printed the help, the version or a usage error instead.
std::optional<int> ParseSettings(int argc, char** argv, Settings& settings);

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_SETTINGS_H_
