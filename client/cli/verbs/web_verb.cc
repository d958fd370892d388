// The verb web.
#include <csignal>
#include <memory>
#include <string>

#include "client/cli/backend.h"
#include "client/cli/output/console.h"
#include "client/cli/verbs/verb.h"
#include "client/web/front.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::cli {
namespace {

class WebVerb final : public Verb {
  VerbHelp Help() const override {
    return {"web", "Serve a search page, JSON and FASTA over HTTP",
            "Answers from a daemon, or from index files, until SIGTERM or SIGINT. "
            "/api/openapi.json\ndescribes the routes.",
            "rif web --index genomes.rif --listen 127.0.0.1:8080"};
  }
  void Declare(Flags& flags) override {
    flags.Text("--listen", "HOST:PORT", server_.listen,
               "Port 0 picks a free one (default " + server_.listen + ")");
    flags.Repeated("--allow-host", "NAME", front_.access.hosts,
                   "Answer to this name too, beside localhost and IP addresses; * for any");
    flags.Repeated("--allow-origin", "ORIGIN", front_.access.origins,
                   "Let the pages of this site read the replies; * for any");
    flags.Add({"--max-request-bytes", "SIZE", "The largest body of a POST (default 32MiB)",
               [this](const std::string& text) {
                 uint64_t& bytes = server_.max_request_bytes;
                 return ParseByteSize(text, bytes) && bytes > 0 && bytes <= 1 << 30
                            ? ""
                            : "a size such as 500k, up to 1GiB";
               }});
    flags.Number("--max-calls", front_.max_calls, {1},
                 "Queries in progress; further ones are shed (default 64)");
    flags.Number("--max-connections", server_.max_connections, {1},
                 "Open connections (default 500)");
    flags.Real("--stall-timeout", "SECONDS", server_.stall_seconds,
               "For a client to send a request, or read more of its reply (default 60)");
    flags.Real("--drain-delay", "SECONDS", server_.drain_delay_seconds,
               "After SIGTERM, take new requests for this long (default 1)");
    flags.Real("--drain-timeout", "SECONDS", server_.drain_timeout_seconds,
               "Then give those in progress this long (default 25)");
    backend_.Declare(flags);
  }

  absl::Status Run() override {
    if (server_.stall_seconds == 0) return UsageError("--stall-timeout must be more than 0");
    if (backend_.has_token_file() && !backend_.index_paths().empty())
      return UsageError(
          "--token-file is for calling a daemon, and would protect nothing; to require tokens, "
          "serve the index with rifd");
    if (const absl::Status status = front_.access.Normalise(); !status.ok())
      return UsageError(std::string(status.message()));
    front_.access.hosts.push_back(web::HostOf(server_.listen));
    front_.version = RIF_VERSION;
    front_.client = backend_.Options();
    RIF_ASSIGN_OR_RETURN(std::shared_ptr<QueryService> service, backend_.OpenForOthers());
    web::Front front(std::move(service), front_);
    std::signal(SIGPIPE, SIG_IGN);
    return web::Serve(
        server_, [&](const web::Visit& visit) { return front.Answer(visit); },
        [&](const std::string& address, bool is_loopback) { Announce(address, is_loopback); });
  }

  void Announce(const std::string& address, bool is_loopback) const {
    if (!is_loopback)
      Note(
          "warning: other machines can connect, and nothing is encrypted; for TLS, put a proxy in "
          "front");
    if (backend_.has_token_file())
      Note("warning: callers that send no token get in with that of --token-file");
    Note("listening on http://" + address + "/");
  }

  web::ServerOptions server_;
  web::FrontOptions front_;
  Backend backend_;
};

}  // namespace

std::unique_ptr<Verb> MakeWebVerb() { return std::make_unique<WebVerb>(); }

}  // namespace rif::cli
