// The rif command: picks a verb, runs it, and turns its status into a message and an exit status.
#include <grpc/support/log.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <functional>
#include <new>
#include <span>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "absl/synchronization/mutex.h"
#include "client/cli/command_line.h"
#include "client/cli/output/console.h"
#include "client/cli/verbs/verb.h"
#include "client/rows/output.h"
#include "core/base/strings.h"

namespace rif::cli {
namespace {

// In the order of `rif --help`.
std::vector<std::function<std::unique_ptr<Verb>()>> VerbMakers() {
  std::vector<std::function<std::unique_ptr<Verb>()>> makers = {MakeBuildVerb,      MakeAppendVerb,
                                                                MakeInfoVerb,       MakeVerifyVerb,
                                                                MakeDecompressVerb, MakeLz77Verb};
  for (const QueryVerbMaker make : QueryVerbMakers())
    makers.emplace_back([make] { return MakeShellVerb(make()); });
  makers.insert(makers.end(), {MakeWebVerb, MakeLoadVerb, MakeHealthVerb});
  return makers;
}

std::string Overview() {
  std::string text =
      "Builds and searches indexes of highly repetitive collections. 'rifd' serves them.\n\n"
      "Usage: rif VERB [OPTIONS]\n\nVerbs:\n";
  for (const auto& make_verb : VerbMakers()) {
    const VerbHelp help = make_verb()->Help();
    absl::StrAppendFormat(&text, "  %-12s%s\n", help.name, help.summary);
  }
  return text +
         "\nOptions:\n"
         "  -h,--help   Print this; 'rif VERB --help' describes a verb\n"
         "  --version   Print the version\n\n"
         "Example:\n  rif build -o genomes.rif *.fa.gz && rif count --index genomes.rif GATTACA\n";
}

int ExitStatusFor(const absl::Status& status) {
  if (status.ok()) return kExitSuccess;
  Note(status.message().empty() ? status.ToString() : ToStd(status.message()));
  if (absl::StrContains(status.message(), "failed to connect")) {
    Note(absl::StrContains(status.message(), "wrong version number")
             ? "that daemon does not seem to use TLS"
             : "start rifd, check --server and the TLS flags, or read a file with --index");
  }
  return IsUsageError(status) ? kExitUsage : kExitFailure;
}

int Dispatch(std::span<const std::string> arguments) {
  if (arguments.empty()) {
    std::fputs(Overview().c_str(), stderr);
    return kExitUsage;
  }
  const std::string& name = arguments[0];
  if (name == "help" && arguments.size() > 1) {
    return Dispatch(std::vector<std::string>{arguments[1], "--help"});
  }
  if (name == "help" || name == "--help" || name == "-h") {
    return ExitStatusFor(WriteToStandardOutput(Overview()));
  }
  if (name == "--version") return ExitStatusFor(WriteToStandardOutput("rif " RIF_VERSION "\n"));
  for (const auto& make_verb : VerbMakers()) {
    const std::unique_ptr<Verb> verb = make_verb();
    if (name != verb->Help().name) continue;
    Flags flags;
    verb->Declare(flags);
    if (const auto status = ParseCommandLine(verb->Help(), flags, arguments.subspan(1)))
      return *status;
    return ExitStatusFor(verb->Run());
  }
  return ExitStatusFor(UsageError(Quote(name) + " is not a verb; see 'rif --help'"));
}

}  // namespace
}  // namespace rif::cli

int main(int argc, char** argv) {
  // Debian's Abseil is built to track the order of every lock, which slows each gRPC call.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  // A failed call's status says all that gRPC would log.
  if (std::getenv("GRPC_VERBOSITY") == nullptr) gpr_set_log_function([](gpr_log_func_args*) {});
  // A write past the file size limit should fail with a message, as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  // A container's first process gets no signal that it has no handler for.
  if (getpid() == 1) {
    for (const int signal : {SIGHUP, SIGINT, SIGTERM})
      std::signal(signal, [](int number) { std::_Exit(128 + number); });
  }
  try {
    return rif::cli::Dispatch(std::vector<std::string>(argv + 1, argv + argc));
  } catch (const std::bad_alloc&) {
    rif::cli::Note("out of memory");
  } catch (const std::exception& error) {
    rif::cli::Note(error.what());
  }
  return rif::cli::kExitFailure;
}
