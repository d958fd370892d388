#include "client/cli/backend.h"

#include <cstdlib>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "core/base/allocator.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/base/thread_pool.h"
#include "server/gateway/gateway.h"
#include "server/local/local_service.h"

namespace rif::cli {
namespace {

// A flag wins over its environment variable.
std::string FlagOrVariable(const std::string& flag, const char* variable) {
  const char* value = std::getenv(variable);
  return flag.empty() && value != nullptr ? value : flag;
}

}  // namespace

void ServerFlags::Declare(Flags& flags, double default_timeout_seconds) {
  timeout_seconds_ = default_timeout_seconds;
  flags.Text("-s,--server", "HOST:PORT", addresses_,
             "The daemon, or replicas joined by commas (default: $RIF_SERVER, 127.0.0.1:50051)");
  flags.Real("--timeout", "SECONDS", timeout_seconds_,
             absl::StrCat("Give up on a call after this long; 0 for never (default ",
                          timeout_seconds_, ")"));
  flags.Switch("--tls", options_.tls, "Use TLS with the system's authorities");
  flags.Text("--tls-ca", "FILE", options_.tls_ca_file,
             "Use TLS with these authorities (default: $RIF_TLS_CA)");
  flags.Text("--tls-cert", "FILE", options_.tls_cert_file,
             "Our certificate, for mutual TLS (default: $RIF_TLS_CERT)");
  flags.Text("--tls-key", "FILE", options_.tls_key_file, "Its key (default: $RIF_TLS_KEY)");
  flags.Text("--token-file", "FILE", options_.token_file,
             "Holds the bearer token (default: $RIF_TOKEN_FILE, or $RIF_TOKEN itself)");
}

std::string ServerFlags::Addresses() const {
  std::string addresses = FlagOrVariable(addresses_, "RIF_SERVER");
  return addresses.empty() ? "127.0.0.1:50051" : addresses;
}

ConnectOptions ServerFlags::Options() const {
  return {.tls = options_.tls,
          .tls_ca_file = FlagOrVariable(options_.tls_ca_file, "RIF_TLS_CA"),
          .tls_cert_file = FlagOrVariable(options_.tls_cert_file, "RIF_TLS_CERT"),
          .tls_key_file = FlagOrVariable(options_.tls_key_file, "RIF_TLS_KEY"),
          .token = FlagOrVariable("", "RIF_TOKEN"),
          .token_file = FlagOrVariable(options_.token_file, "RIF_TOKEN_FILE")};
}

absl::Duration ServerFlags::Timeout() const {
  return timeout_seconds_ > 0 ? absl::Seconds(timeout_seconds_) : absl::InfiniteDuration();
}

void Backend::Declare(Flags& flags, const Syntax& syntax) {
  server_.Declare(flags, syntax.default_timeout_seconds);
  flags.Text("-n,--name", "INDEX", name_, "Which served index; not needed if there is only one");
  flags.Switch("--allow-partial", allow_partial_, "At a gateway, accept answers that lack shards");
  retries_ = syntax.default_retries;
  flags.Number(
      "--retries", retries_, {0, 1000},
      absl::StrCat("Further tries while the daemon is unavailable (default ", retries_, ")"));
  flags
      .Repeated(syntax.index_flag, "FILE", index_paths_,
                "Read this index file, with no daemon; several answer as one")
      .Excludes("--server")
      .Excludes("--name");
  flags.Threads(threads_);
  flags.Switch("--no-verify", no_verify_, "Open the index file at once, without its checksums");
  flags
      .Number(
          "--max-search-steps", max_search_steps_, {1},
          absl::StrCat("With an index file: the most for one pattern's inexact search (default ",
                       max_search_steps_, ")"))
      .Excludes("--server");
}

client::ClientOptions Backend::Options() const {
  client::ClientOptions options{
      .index = name_, .allow_partial = allow_partial_, .timeout = server_.Timeout()};
  if (threads_ > 0) options.calls_in_flight = static_cast<int>(threads_);
  if (threads_ == 0 && !index_paths_.empty()) options.calls_in_flight = AvailableCores();
  return options;
}

absl::StatusOr<client::Client> Backend::Open() const {
  RIF_ASSIGN_OR_RETURN(std::shared_ptr<QueryService> service, OpenService(false));
  return client::Client(std::move(service), Options());
}

absl::StatusOr<std::shared_ptr<QueryService>> Backend::OpenService(bool for_others) const {
  if (index_paths_.empty()) {
    ConnectOptions connection = server_.Options();
    connection.retries = static_cast<int>(retries_);
    if (for_others && !has_token_file()) connection.token = connection.token_file = "";
    const std::vector<std::string> replicas =
        absl::StrSplit(server_.Addresses(), ',', absl::SkipEmpty());
    return ConnectToService(replicas, connection);
  }
  KeepFreedArraysForReuse();
  const server::LocalOptions options = {Options().calls_in_flight, !no_verify_, max_search_steps_,
                                        for_others};
  std::vector<server::GatewayMember> parts;
  for (const std::string& path : index_paths_) {
    parts.push_back({Quote(path), nullptr});
    RIF_ASSIGN_OR_RETURN(parts.back().service, server::OpenLocalService(path, options));
  }
  if (parts.size() == 1) return std::move(parts[0].service);
  return server::MakeGateway(std::move(parts), /*are_parts=*/true);
}

}  // namespace rif::cli
