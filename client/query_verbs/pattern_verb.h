// The common part of the verbs that take patterns.
#ifndef RIF_CLIENT_QUERY_VERBS_PATTERN_VERB_H_
#define RIF_CLIENT_QUERY_VERBS_PATTERN_VERB_H_

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "client/lib/rpc.h"
#include "client/query_verbs/batch_verb.h"
#include "client/query_verbs/glob_flag.h"
#include "client/query_verbs/pattern_warnings.h"
#include "client/query_verbs/query_source.h"
#include "client/query_verbs/tolerance_flags.h"
#include "client/rows/queries.h"
#include "core/base/status_macros.h"
#include "proto/cpp/reply_names.h"

namespace rif {

template <typename Request>
class PatternVerb : public BatchVerb {
 protected:
  using Response = client::ResponseTo<Request>;
  // The names are those of the documents, encoded for the rows.
  using Printer = std::function<void(const Response&, const Queries&, NameReceiver&, RowWriter&)>;

  virtual void DeclareOptions(Flags&) {}
  // Sets the options in a worker's request, and returns what prints that worker's replies.
  virtual Printer Prepare(Request& request) = 0;
  // For a format with a header, or with rules of its own for the names of documents.
  virtual absl::Status PrintHeader() { return absl::OkStatus(); }
  virtual bool PrintsQualities() const { return false; }
  virtual std::string EncodeName(std::string_view name, const RowWriter& rows) const {
    return rows.Encode(name);
  }

  const GlobFlag& globs() const { return globs_; }

 private:
  static constexpr bool kTakesGlobs = requires(Request request) { request.document_globs(); };
  static constexpr bool kTakesTolerance = requires(Request request) { request.tolerance(); };

  class PatternWorker final : public Worker {
   public:
    explicit PatternWorker(PatternVerb& verb)
        : Worker(verb),
          source_(verb.source_),
          warnings_(verb.warnings_),
          request_(verb.client().template NewRequest<Request>()),
          queries_(*request_.mutable_patterns(), verb.tolerance_.errors()),
          names_([this, &verb](std::string_view name) { return verb.EncodeName(name, rows()); }),
          print_(verb.Prepare(request_)) {
      request_.set_both_strands(verb.both_strands_);
      if constexpr (kTakesGlobs) verb.globs_.AddTo(request_);
      if constexpr (kTakesTolerance) verb.tolerance_.AddTo(request_);
    }

   private:
    void Clear() override { queries_.Clear(); }
    absl::StatusOr<size_t> AddItem() override {
      NamedPattern query;
      RIF_ASSIGN_OR_RETURN(const bool more, source_.Next(query));
      if (!more) return 0;
      warnings_.CheckLength(query);
      queries_.Add(query);
      return request_.patterns().rbegin()->size();
    }
    absl::Status Answer(const client::Turn& turn) override {
      return Send(request_, turn, [&](const Response& reply) {
        names_.Read(reply);
        warnings_.Check(reply, queries_);
        print_(reply, queries_, names_, rows());
      });
    }

    QuerySource& source_;
    PatternWarnings& warnings_;
    Request request_;
    Queries queries_;
    NameReceiver names_;
    Printer print_;
  };

  void DeclareOwn(Flags& flags) final {
    source_.Declare(flags);
    flags.Switch("-b,--both-strands", both_strands_, "Search the reverse complement too");
    if (kTakesGlobs) globs_.Declare(flags);
    if (kTakesTolerance) tolerance_.Declare(flags);
    DeclareOptions(flags);
  }
  absl::Status CheckArguments() final { return source_.CheckArguments(); }
  absl::Status OpenInput() final {
    RIF_RETURN_IF_ERROR(globs_.WarnOfUnmatched(client(), caller()));
    warnings_.Allow({tolerance_.iupac(), tolerance_.errors(), tolerance_.has_exact_end()});
    RIF_RETURN_IF_ERROR(source_.Open(client(), PrintsQualities()));
    return PrintHeader();
  }
  std::unique_ptr<Worker> MakeWorker() final { return std::make_unique<PatternWorker>(*this); }

  QuerySource source_{QuerySource::Items::kPatterns, caller()};
  bool both_strands_ = false;
  GlobFlag globs_;
  ToleranceFlags tolerance_;
  PatternWarnings warnings_{caller()};
};

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_PATTERN_VERB_H_
