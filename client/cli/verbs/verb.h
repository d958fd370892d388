// The verbs of the rif command.
#ifndef RIF_CLIENT_CLI_VERBS_VERB_H_
#define RIF_CLIENT_CLI_VERBS_VERB_H_

#include <memory>

#include "absl/status/status.h"
#include "client/query_verbs/flags.h"
#include "client/query_verbs/query_verb.h"

namespace rif::cli {

class Verb {
 public:
  virtual ~Verb() = default;
  virtual VerbHelp Help() const = 0;
  virtual void Declare(Flags& flags) = 0;
  // Called once the declared flags have their values.
  virtual absl::Status Run() = 0;
};

std::unique_ptr<Verb> MakeBuildVerb();
std::unique_ptr<Verb> MakeAppendVerb();
std::unique_ptr<Verb> MakeInfoVerb();
std::unique_ptr<Verb> MakeVerifyVerb();
std::unique_ptr<Verb> MakeDecompressVerb();
std::unique_ptr<Verb> MakeLz77Verb();
std::unique_ptr<Verb> MakeWebVerb();
std::unique_ptr<Verb> MakeLoadVerb();
std::unique_ptr<Verb> MakeHealthVerb();
// Gives a query verb the flags that say where queries go.
std::unique_ptr<Verb> MakeShellVerb(std::unique_ptr<QueryVerb> query);

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_VERBS_VERB_H_
