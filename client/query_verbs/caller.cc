#include "client/query_verbs/caller.h"

#include "absl/strings/str_join.h"

namespace rif {

void WarnAbout(const client::Provenance& provenance, const Caller& caller) {
  if (!provenance.missing_shards.empty()) {
    const size_t missing = provenance.missing_shards.size();
    const std::string share =
        provenance.shards == 0
            ? ""
            : absl::StrCat(", as ", missing, " of ", provenance.shards,
                           missing == 1 ? " shards is" : " shards are", " missing");
    caller.note(absl::StrCat("warning: the answer is partial", share,
                             "; missing shards: ", absl::StrJoin(provenance.missing_shards, ", ")));
  } else if (provenance.identities.size() > 1) {
    caller.note("warning: the index was replaced meanwhile; the answers come from versions " +
                absl::StrJoin(provenance.identities, ", "));
  }
}

}  // namespace rif
