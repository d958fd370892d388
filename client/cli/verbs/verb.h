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

// Expands X(Name) for each verb, in the order of `rif --help`.
// clang-format off
#define RIF_FOR_EACH_VERB(X)                                             \
  X(Build) X(Append) X(Info) X(Verify) X(Decompress) X(Lz77)             \
  RIF_FOR_EACH_QUERY_VERB(X) X(Web) X(Load) X(Health)
// clang-format on

#define RIF_DECLARE_VERB(Name) std::unique_ptr<Verb> Make##Name##Verb();
RIF_FOR_EACH_VERB(RIF_DECLARE_VERB)
#undef RIF_DECLARE_VERB

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_VERBS_VERB_H_
