#include "client/query_verbs/caller.h"

#include "absl/strings/str_join.h"

namespace rif {

void WarnAbout(const client::Provenance& provenance, const Caller& caller) {
  if (!provenance.missing_shards.empty()) {
    caller.note("warning: the answer is partial; missing shards: " +
                absl::StrJoin(provenance.missing_shards, ", "));
  } else if (provenance.identities.size() > 1) {
    caller.note("warning: the index was replaced meanwhile; the answers come from versions " +
                absl::StrJoin(provenance.identities, ", "));
  }
}

}  // namespace rif
