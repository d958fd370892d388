// The verbs that ask an index and print rows. The command and the web front both run them, so they
// have the same options and give the same rows.
#ifndef RIF_CLIENT_QUERY_VERBS_QUERY_VERB_H_
#define RIF_CLIENT_QUERY_VERBS_QUERY_VERB_H_

#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "client/lib/client.h"
#include "client/query_verbs/caller.h"
#include "client/query_verbs/flags.h"

namespace rif {

// Runs once.
class QueryVerb {
 public:
  virtual ~QueryVerb() = default;

  // To be filled in before CheckArguments. It takes notes until the verb is destroyed.
  Caller& caller() { return caller_; }
  const Caller& caller() const { return caller_; }

  virtual VerbHelp Help() const = 0;
  virtual void Declare(Flags& flags) = 0;
  // Called once the flags have their values, and before the index is opened, which may take long.
  virtual absl::Status CheckArguments() = 0;
  virtual absl::Status Run(const client::Client& client) = 0;

 private:
  Caller caller_;
};

// Each RPC has a function that makes its verb, such as MakeCoverQuery, in that verb's file. For an
// RPC that has no verb of its own here, it gives null.
#define RIF_DECLARE_QUERY_VERB(Name) std::unique_ptr<QueryVerb> Make##Name##Query();
RIF_FOR_EACH_RPC(RIF_DECLARE_QUERY_VERB)
#undef RIF_DECLARE_QUERY_VERB

using QueryVerbMaker = std::unique_ptr<QueryVerb> (*)();

// Those that give a verb, in the order of the .proto.
std::vector<QueryVerbMaker> QueryVerbMakers();

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_QUERY_VERB_H_
