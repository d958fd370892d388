#include "server/daemon/settings.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdlib>
#include <fstream>
#include <iostream>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "core/base/strings.h"

namespace rif::server {
namespace {

std::string VariableFor(const std::string& flag) {
  return "RIFD_" + absl::StrReplaceAll(absl::AsciiStrToUpper(flag), {{"-", "_"}});
}

// Declares the flags of one group of the help.
struct FlagGroup {
  CLI::Option* Text(const std::string& name, const char* kind, std::string& value,
                    const std::string& help) const {
    const auto refuse_empty = [](const std::string& text) {
      return text.empty() ? "it is empty" : "";
    };
    return Finish(parser.add_option("--" + name, value, help), kind, value)->check(refuse_empty);
  }

  CLI::Option* Word(const std::string& name, const std::string& words, std::string& value,
                    const std::string& help) const {
    const std::vector<std::string> choices = absl::StrSplit(words, '|');
    return Text(name, words.c_str(), value, help)->check(CLI::IsMember(choices));
  }

  template <typename Value>
  void Number(const std::string& name, Value& value, double least, double most,
              const std::string& help) const {
    constexpr bool kWhole = std::is_integral_v<Value>;
    const auto set = [&value, name, least, most](const CLI::results_t& texts) {
      double number = 0;
      if (absl::SimpleAtod(texts.back(), &number) && number >= least && number <= most) {
        value = static_cast<Value>(number);
        if (static_cast<double>(value) == number) return true;
      }
      throw CLI::ValidationError(absl::StrCat("--", name, " takes a ", kWhole ? "whole " : "",
                                              "number from ", least, " to ", most));
    };
    Finish(parser.add_option("--" + name, set, help), kWhole ? "N" : "SECONDS",
           absl::StrCat(value));
  }

  void Size(const std::string& name, uint64_t& value, uint64_t least,
            const std::string& help) const {
    const auto set = [&value, name, least](const CLI::results_t& texts) {
      if (ParseByteSize(texts.back(), value) && value >= least && value < uint64_t{1} << 60)
        return true;
      throw CLI::ValidationError(absl::StrCat(
          "--", name, " takes a size such as 500M or 8G, of at least ", FormatBytes(least)));
    };
    Finish(parser.add_option("--" + name, set, help), "SIZE", "");
  }

  CLI::Option* Finish(CLI::Option* option, const char* kind, const std::string& initial) const {
    if (!initial.empty())
      option->description(option->get_description() + " (default " + initial + ")");
    return option->option_text(kind)->group(title)->envname(VariableFor(option->get_single_name()));
  }

  CLI::App& parser;
  const char* title;
};

void DeclareServing(const FlagGroup& flags, Settings& settings) {
  flags.Text("listen", "ADDRESS", settings.listen, "HOST:PORT or unix:PATH for gRPC");
  flags.Text("metrics-listen", "ADDRESS", settings.metrics_listen,
             "HOST:PORT for /metrics, or off");
  flags.Number("threads", settings.threads, 0, 1024, "Threads for queries; 0 for every core");
  flags.Finish(flags.parser.add_flag("--no-verify", settings.no_verify,
                                     "Serve files at once, without reading them first"),
               " ", "");
  flags.Number("scan-interval", settings.scan_seconds, 0, 1e6,
               "Look for changed files this often; 0 for only on SIGHUP");
  flags.Number("drain-delay", settings.drain_delay_seconds, 0, 1e6,
               "After SIGTERM, take new calls for this long");
  flags.Number("drain-timeout", settings.drain_timeout_seconds, 0, 1e6,
               "Then wait this long for calls to end");
  flags.Finish(flags.parser.add_flag("--stop-with-stdin", settings.stop_with_stdin,
                                     "Stop as on SIGTERM when standard input ends"),
               " ", "");
  flags.Word("log-format", "text|json", settings.log_format, "How to log");
  flags.Word("log-level", "debug|info|warning|error", settings.log_level,
             "What to log; debug has every call");
}

void DeclareLimits(const FlagGroup& flags, Limits& limits) {
  flags.Size("max-memory", limits.memory, 16'000'000,
             "Memory of all calls together (default half of the machine's or cgroup's)");
  flags.Number("max-request-bytes", limits.request_bytes, 64, 2e9, "Size of a request");
  flags.Number("max-patterns", limits.patterns, 1, 1e9, "Patterns or regions in a request");
  flags.Number("max-pattern-bytes", limits.pattern_bytes, 1, 2e9, "Length of a pattern");
  flags.Number("max-hits", limits.hits, 1, 1e18, "Hits of a request");
  flags.Number("max-sorted-hits", limits.sorted_hits, 1, 1e18,
               "Hits of a pattern that is to be sorted");
  flags.Number("max-search-steps", limits.search_steps, 1, 1e18,
               "Steps of one pattern's inexact search");
  flags.Number("max-match-bytes", limits.match_bytes, 1, 1e18,
               "Memory for one pattern's distinct inexact matches");
  flags.Number("max-context", limits.context, 0, 1e9, "Bytes of context on each side of a hit");
  flags.Number("max-positions", limits.positions, 0, 1e9, "Positions of a MEM");
  flags.Number("max-calls", limits.calls, 1, 1e4, "Calls in progress");
  flags.Number("max-streams", limits.streams, 1, 1e4, "Streamed calls among those");
  flags.Number("max-connections", limits.connections, 1, 1e6, "Open connections");
  flags.Number("max-connection-age", limits.connection_age_seconds, 0, 1e6,
               "Ask clients to reconnect, and so to find new replicas; 0 for never");
  flags.Number("stall-timeout", limits.stall_seconds, 0.01, 1e9,
               "End a call whose client takes this long to send or read a message");
}

void DeclareSecurity(const FlagGroup& flags, Security& security) {
  flags.Text("tls-cert", "FILE", security.tls_cert, "Use TLS with this PEM certificate chain");
  flags.Text("tls-key", "FILE", security.tls_key, "Its private key");
  flags.Text("tls-client-ca", "FILE", security.tls_client_ca,
             "Require client certificates from these authorities");
  flags.Text("token-file", "FILE", security.token_file,
             "Require one of these bearer tokens, one a line");
}

void DeclareGateway(const FlagGroup& flags, Settings& settings) {
  const auto members = [&](const char* flag, std::vector<std::string>& addresses,
                           const char* help) {
    flags.parser.add_option(flag, addresses, help)
        ->allow_extra_args(false)
        ->option_text("ADDRESS[,REPLICA...]")
        ->group(flags.title);
  };
  members("--shard", settings.shards, "A shard's replicas, joined by commas; once for each shard");
  members("--part", settings.parts, "The same for whole indexes that were built apart, in order");
  ConnectOptions& connection = settings.shard_connection;
  flags.Text("shard-tls-ca", "FILE", connection.tls_ca_file,
             "Use TLS to the shards, trusting these authorities");
  flags.Text("shard-tls-cert", "FILE", connection.tls_cert_file, "Our certificate, for mutual TLS");
  flags.Text("shard-tls-key", "FILE", connection.tls_key_file, "Its private key");
  flags.Text("shard-token-file", "FILE", connection.token_file, "Holds the token for the shards");
}

// CLI11 reads only single values from the environment.
void TakeListFromEnvironment(CLI::Option* option) {
  const char* text = std::getenv(VariableFor(option->get_single_name()).c_str());
  if (text == nullptr || !option->empty()) return;
  for (const absl::string_view word : absl::StrSplit(text, ' ', absl::SkipEmpty())) {
    option->add_result(std::string(word));
  }
  if (!option->empty()) option->run_callback();
}

void CheckTogether(const Settings& settings) {
  const Security& security = settings.security;
  if (settings.paths.empty() + settings.shards.empty() + settings.parts.empty() != 2) {
    throw CLI::ValidationError("give either index files and folders, or --shard, or --part");
  }
  if (security.tls_cert.empty() != security.tls_key.empty()) {
    throw CLI::ValidationError("--tls-cert and --tls-key go together");
  }
  if (!security.tls_client_ca.empty() && security.tls_cert.empty()) {
    throw CLI::ValidationError("--tls-client-ca needs --tls-cert and --tls-key");
  }
}

}  // namespace

std::optional<int> ParseSettings(int argc, char** argv, Settings& settings) {
  CLI::App parser(
      "Serves index files over gRPC, or answers for shards or parts as their gateway.\n", "rifd");
  parser.footer(
      "Each flag can also be a variable, such as RIFD_MAX_HITS, or a line of the config file, "
      "such\n"
      "as max-hits = 1000.\n\nExample:\n  rifd genomes.rif");
  parser.get_formatter()->column_width(32);
  parser.allow_config_extras(CLI::config_extras_mode::error);
  parser.set_version_flag("--version", "rifd " RIF_VERSION);
  parser.add_option("paths", settings.paths, "Index files, or folders of *.rif files")
      ->option_text(" ");
  std::string config;
  FlagGroup{parser, "Options"}.Text("config", "FILE", config,
                                    "Read further settings from this TOML file");
  DeclareServing({parser, "Serving"}, settings);
  DeclareLimits({parser, "Limits"}, settings.limits);
  DeclareSecurity({parser, "Security"}, settings.security);
  DeclareGateway({parser, "Gateway"}, settings);
  std::string source;
  try {
    parser.parse(argc, argv);
    TakeListFromEnvironment(parser.get_option("paths"));
    TakeListFromEnvironment(parser.get_option("--shard"));
    TakeListFromEnvironment(parser.get_option("--part"));
    if (!config.empty()) {
      std::ifstream file(config);
      source = "'" + config + "': ";
      if (file.peek(); !file) throw CLI::FileError("the config file cannot be read");
      if (file.peek() == 0xEF) file.ignore(3);  // A byte-order mark.
      parser.parse_from_stream(file);
      source.clear();
    }
    CheckTogether(settings);
  } catch (const CLI::Success& request) {
    return parser.exit(request);
  } catch (const CLI::ParseError& error) {
    std::cerr << "rifd: " << source << error.what() << "; see 'rifd --help'\n";
    return 2;
  }
  return std::nullopt;
}

}  // namespace rif::server
