// The verb health.
#include <memory>
#include <string>

#include "absl/strings/str_split.h"
#include "client/cli/backend.h"
#include "client/cli/verbs/verb.h"
#include "client/rows/output.h"
#include "core/base/status_macros.h"

namespace rif::cli {
namespace {

class HealthVerb final : public Verb {
  VerbHelp Help() const override {
    return {"health", "Ask whether a daemon is serving",
            "Prints SERVING and exits 0 if it is, and exits 1 otherwise. Of several replicas, all\n"
            "must be.",
            "rif health --server 127.0.0.1:50051"};
  }
  void Declare(Flags& flags) override { server_.Declare(flags, /*default_timeout_seconds=*/5); }
  absl::Status Run() override {
    for (const absl::string_view address : absl::StrSplit(server_.Addresses(), ',')) {
      RIF_RETURN_IF_ERROR(
          CheckServing(std::string(address), server_.Options(), absl::Now() + server_.Timeout()));
    }
    return WriteToStandardOutput("SERVING\n");
  }

  ServerFlags server_;
};

}  // namespace

std::unique_ptr<Verb> MakeHealthVerb() { return std::make_unique<HealthVerb>(); }

}  // namespace rif::cli
