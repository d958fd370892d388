// The common part of the verbs that take patterns.
#ifndef RIF_CLIENT_CLI_VERBS_PATTERN_VERB_H_
#define RIF_CLIENT_CLI_VERBS_PATTERN_VERB_H_

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "client/cli/glob_flag.h"
#include "client/cli/verbs/absence_warning.h"
#include "client/cli/verbs/batch_verb.h"
#include "client/cli/verbs/query_source.h"
#include "client/lib/rpc.h"
#include "client/rows/queries.h"
#include "core/base/status_macros.h"
#include "proto/cpp/reply_names.h"

namespace rif::cli {

template <typename Request>
class PatternVerb : public BatchVerb {
 protected:
  using Response = client::ResponseTo<Request>;
  // The names are those of the documents, encoded for the rows.
  using Printer = std::function<void(const Response&, const Queries&, NameReceiver&, RowWriter&)>;

  virtual void DeclareOptions(Flags&) {}
  // Sets the options in a worker's request, and returns what prints that worker's replies.
  virtual Printer Prepare(Request& request) = 0;

 private:
  static constexpr bool kTakesGlobs = requires(Request request) { request.document_globs(); };

  class PatternWorker final : public Worker {
   public:
    explicit PatternWorker(PatternVerb& verb)
        : Worker(verb),
          source_(verb.source_),
          absence_(verb.absence_),
          request_(verb.client().template NewRequest<Request>()),
          queries_(*request_.mutable_patterns()),
          print_(verb.Prepare(request_)) {
      request_.set_both_strands(verb.both_strands_);
      if constexpr (kTakesGlobs) verb.globs_.AddTo(request_);
    }

   private:
    void Clear() override { queries_.Clear(); }
    absl::StatusOr<size_t> AddItem() override {
      NamedPattern query;
      RIF_ASSIGN_OR_RETURN(const bool more, source_.Next(query));
      if (more) queries_.Add(query);
      return more ? std::max<size_t>(query.pattern.size(), 1) : 0;
    }
    absl::Status Answer(const client::Turn& turn) override {
      return Send(request_, turn, [&](const Response& reply) {
        names_.Read(reply);
        absence_.Check(reply, queries_);
        print_(reply, queries_, names_, rows());
      });
    }

    QuerySource& source_;
    AbsenceWarning& absence_;
    Request request_;
    Queries queries_;
    NameReceiver names_{[this](std::string_view name) { return rows().Encode(name); }};
    Printer print_;
  };

  void DeclareOwn(Flags& flags) final {
    source_.Declare(flags);
    flags.Switch("-b,--both-strands", both_strands_, "Search the reverse complement too");
    if (kTakesGlobs) globs_.Declare(flags);
    DeclareOptions(flags);
  }
  absl::Status CheckArguments() const final { return source_.CheckArguments(); }
  absl::Status OpenInput() final {
    RIF_RETURN_IF_ERROR(globs_.WarnOfUnmatched(client()));
    return source_.Open(client());
  }
  std::unique_ptr<Worker> MakeWorker() final { return std::make_unique<PatternWorker>(*this); }

  QuerySource source_{QuerySource::Items::kPatterns};
  bool both_strands_ = false;
  GlobFlag globs_;
  AbsenceWarning absence_;
};

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_VERBS_PATTERN_VERB_H_
