// Runs the query verbs from a command line.
#include <memory>
#include <utility>

#include "client/cli/backend.h"
#include "client/cli/output/console.h"
#include "client/cli/verbs/verb.h"
#include "core/base/status_macros.h"

namespace rif::cli {
namespace {

class ShellQuery final : public Verb {
 public:
  explicit ShellQuery(std::unique_ptr<QueryVerb> query) : query_(std::move(query)) {
    query_->caller() = ShellCaller();
    query_->caller().progress = [this](uint64_t done) { progress_.Update("searching", done); };
  }

 private:
  VerbHelp Help() const override { return query_->Help(); }
  void Declare(Flags& flags) override {
    query_->Declare(flags);
    flags.Json(query_->caller().json);
    backend_.Declare(flags);
  }
  absl::Status Run() override {
    RIF_RETURN_IF_ERROR(query_->CheckArguments());
    RIF_ASSIGN_OR_RETURN(const client::Client client, backend_.Open());
    return query_->Run(client);
  }

  ProgressMeter progress_{ProgressMeter::Unit::kQueries, /*prints_results=*/true};
  std::unique_ptr<QueryVerb> query_;
  Backend backend_;
};

}  // namespace

std::unique_ptr<Verb> MakeShellVerb(std::unique_ptr<QueryVerb> query) {
  return std::make_unique<ShellQuery>(std::move(query));
}

}  // namespace rif::cli
