// The flags that say where queries go, and the client that they lead to.
#ifndef RIF_CLIENT_CLI_BACKEND_H_
#define RIF_CLIENT_CLI_BACKEND_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/lib/client.h"
#include "client/query_verbs/flags.h"
#include "core/query.h"

namespace rif::cli {

// How to reach a daemon.
class ServerFlags {
 public:
  // A timeout of 0 is none.
  void Declare(Flags& flags, double default_timeout_seconds);

  bool given() const { return !addresses_.empty(); }
  bool has_token_file() const { return !options_.token_file.empty(); }
  std::string Addresses() const;
  ConnectOptions Options() const;
  absl::Duration Timeout() const;

 private:
  std::string addresses_;
  ConnectOptions options_;
  double timeout_seconds_ = 0;
};

// A daemon, or index files served within this process.
class Backend {
 public:
  struct Syntax {
    const char* index_flag = "-i,--index";
    int default_retries = ConnectOptions().retries;
    double default_timeout_seconds = 0;
  };

  void Declare(Flags& flags, const Syntax& syntax);
  void Declare(Flags& flags) { Declare(flags, Syntax()); }

  // Empty for a daemon.
  const std::vector<std::string>& index_paths() const { return index_paths_; }
  bool chosen() const { return !index_paths_.empty() || server_.given() || !name_.empty(); }

  bool has_token_file() const { return server_.has_token_file(); }

  // Each call opens new connections.
  absl::StatusOr<client::Client> Open() const;
  // For a process that serves others: files get the daemon's default limits, and no token is taken
  // from the environment.
  absl::StatusOr<std::shared_ptr<QueryService>> OpenForOthers() const { return OpenService(true); }
  client::ClientOptions Options() const;

 private:
  absl::StatusOr<std::shared_ptr<QueryService>> OpenService(bool for_others) const;

  ServerFlags server_;
  std::string name_;
  std::vector<std::string> index_paths_;
  uint64_t threads_ = 0;
  uint64_t retries_ = 0;
  uint64_t max_search_steps_ = Execution().max_search_steps;
  bool no_verify_ = false;
  bool allow_partial_ = false;
};

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_BACKEND_H_
