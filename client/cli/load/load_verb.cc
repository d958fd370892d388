// The load verb.
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/backend.h"
#include "client/cli/load/load_driver.h"
#include "client/cli/load/load_workload.h"
#include "client/cli/output/console.h"
#include "client/cli/verbs/verb.h"
#include "client/rows/row_writer.h"
#include "core/base/status_macros.h"

namespace rif::cli {
namespace {

class LoadVerb final : public Verb {
  VerbHelp Help() const override {
    return {"load", "Measure the throughput and latency of a daemon",
            "Prints KEY, VALUE: throughput, errors by status code and latency percentiles.\n"
            "Exits 1 if a call failed.",
            "rif load --rpc count --batch 1000 --concurrency 4 --duration 10"};
  }
  void Declare(Flags& flags) override {
    workload_.Declare(flags);
    flags.Number("-c,--concurrency", schedule_.concurrency, {1, 4096},
                 "Calls in flight; with --rate, the most (default 4; with --rate, 64)");
    flags.Real("--rate", "CALLS", schedule_.rate,
               "Start this many calls a second, and count latency from when each was due");
    flags.Real("-d,--duration", "SECONDS", schedule_.seconds, "Measure this long (default 10)");
    flags.Real("--warmup", "SECONDS", schedule_.warmup_seconds,
               "First run this long unmeasured (default: a tenth of the duration)");
    flags.Number("--connections", connections_, {1, 4096}, "Connections to share (default 1)");
    flags.Json(json_);
    // Retries would hide the errors that a load test is there to find.
    backend_.Declare(flags, {.default_retries = 0, .default_timeout_seconds = 30});
  }

  absl::Status Run() override {
    if (schedule_.seconds == 0) return UsageError("--duration must be more than 0");
    if (schedule_.concurrency == 0) schedule_.concurrency = schedule_.rate > 0 ? 64 : 4;
    if (schedule_.warmup_seconds < 0) schedule_.warmup_seconds = schedule_.seconds / 10;
    if (!backend_.index_paths().empty()) connections_ = 1;
    std::vector<client::Client> clients;
    while (clients.size() < connections_) {
      RIF_ASSIGN_OR_RETURN(client::Client client, backend_.Open());
      clients.push_back(std::move(client));
    }
    RIF_ASSIGN_OR_RETURN(const Workload::Caller call, workload_.Prepare(clients[0]));

    const LoadResult result = DriveLoad(
        schedule_, [&](uint64_t number) { return call(clients[number % connections_], number); });
    RIF_RETURN_IF_ERROR(PrintReport(result));
    if (result.unsent > 0) {
      Note(absl::StrCat("warning: the rate was not reached; ", result.unsent,
                        " calls were due but never started"));
    }
    if (result.errors == 0) return absl::OkStatus();
    return absl::UnknownError(
        absl::StrCat(result.errors, " calls failed; the first: ", result.first_error.ToString()));
  }

  absl::Status PrintReport(const LoadResult& result) const {
    std::vector<std::pair<std::string, uint64_t>> errors;
    errors.reserve(result.errors_by_code.size());
    for (const auto& [code, calls] : result.errors_by_code) {
      errors.emplace_back(absl::StatusCodeToString(code), calls);
    }
    const double calls_per_second = result.latencies.count() / result.seconds;
    Output output;
    RowWriter rows(output, json_, RowStyle::kReport);
    rows.Text("rpc", workload_.rpc_name())
        .Number("batch", workload_.batch())
        .Number("concurrency", schedule_.concurrency)
        .Real("seconds", result.seconds)
        .Number("calls", result.latencies.count())
        .Real("calls_per_second", calls_per_second)
        .Real("items_per_second", calls_per_second * workload_.batch())
        .Number("unsent", result.unsent)
        .Number("errors", result.errors)
        .Table("errors_by_code", errors);
    constexpr std::pair<const char*, double> kQuantiles[] = {
        {"p50_ms", 0.5}, {"p90_ms", 0.9}, {"p99_ms", 0.99}, {"p99.9_ms", 0.999}, {"max_ms", 1}};
    for (const auto& [key, fraction] : kQuantiles) {
      rows.Real(key, result.latencies.Quantile(fraction) / 1e6);
    }
    rows.End();
    return output.Flush();
  }

  Workload workload_;
  Backend backend_;
  // 0 and -1 stand for the defaults that depend on other flags.
  LoadSchedule schedule_{.concurrency = 0, .warmup_seconds = -1, .seconds = 10};
  uint64_t connections_ = 1;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Verb> MakeLoadVerb() { return std::make_unique<LoadVerb>(); }

}  // namespace rif::cli
