// Tells why a sequence has no hits, where the reason is a letter that the user may not take
// literally.
#ifndef RIF_CLIENT_CLI_VERBS_ABSENCE_WARNING_H_
#define RIF_CLIENT_CLI_VERBS_ABSENCE_WARNING_H_

#include <atomic>
#include <string>

#include "client/lib/rpc.h"
#include "client/rows/queries.h"
#include "rif/v1/rif.pb.h"

namespace rif::cli {

// It warns once. Thread-safe.
class AbsenceWarning {
 public:
  // Does nothing for the verbs that look for the parts of a query.
  template <typename Response>
  void Check(const Response& reply, const Queries& queries) {
    if (warned_ || reply.origin().letters().empty()) return;
    if constexpr (std::is_same_v<Response, v1::CountResponse>) {
      for (int item = 0; item < reply.counts_size(); ++item) {
        if (reply.counts(item) == 0) Explain(reply.origin(), queries, item);
      }
    } else if constexpr (
        !requires { reply.lengths(); } && !requires { reply.starts(); }) {
      const auto* totals = &reply.groups().totals();
      if constexpr (requires { reply.total_occurrences(); }) totals = &reply.total_occurrences();
      for (int group = 0; group < totals->size(); ++group) {
        if (totals->Get(group) == 0)
          Explain(reply.origin(), queries, reply.groups().patterns(group));
      }
    }
  }

 private:
  void Explain(const v1::Origin& origin, const Queries& queries, size_t item);

  std::atomic<bool> warned_ = false;
};

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_VERBS_ABSENCE_WARNING_H_
