// --in, which keeps a verb to some documents.
#ifndef RIF_CLIENT_QUERY_VERBS_GLOB_FLAG_H_
#define RIF_CLIENT_QUERY_VERBS_GLOB_FLAG_H_

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "client/lib/client.h"
#include "client/query_verbs/caller.h"
#include "client/query_verbs/flags.h"
#include "core/base/strings.h"

namespace rif {

class GlobFlag {
 public:
  void Declare(Flags& flags) {
    flags.Repeated("--in", "GLOB", globs_, "Only documents with such a name; repeatable");
  }
  bool given() const { return !globs_.empty(); }

  template <typename Request>
  void AddTo(Request& request) const {
    request.mutable_document_globs()->Assign(globs_.begin(), globs_.end());
  }

  // Otherwise a mistyped one would look like the lack of hits.
  absl::Status WarnOfUnmatched(const client::Client& client, const Caller& caller) const {
    constexpr size_t kMostInARequest = 32;  // Each takes a call.
    const size_t checked =
        caller.at_shell ? globs_.size() : std::min(globs_.size(), kMostInARequest);
    for (const std::string& glob : std::span(globs_).first(checked)) {
      auto request = client.NewRequest<v1::ListDocumentsRequest>();
      request.add_document_globs(glob);
      bool matched = false;
      absl::Status status = client.Send(request, [&](const v1::ListDocumentsResponse& reply) {
        matched = !reply.documents().empty() || reply.origin().kind() == v1::INDEX_KIND_GRAPH;
        return matched ? absl::CancelledError("one is enough") : absl::OkStatus();
      });
      if (matched) continue;
      if (!status.ok()) return status;
      caller.note(
          "warning: --in " + Quote(glob) +
          " matches no document's name; it must match the whole of one, as 'SAMPLE#*' does");
    }
    return absl::OkStatus();
  }

 private:
  std::vector<std::string> globs_;
};

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_GLOB_FLAG_H_
