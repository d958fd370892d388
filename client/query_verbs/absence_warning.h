// Tells why a sequence has no hits, or too few, where the reason is a letter that the user may not
// take literally.
#ifndef RIF_CLIENT_QUERY_VERBS_ABSENCE_WARNING_H_
#define RIF_CLIENT_QUERY_VERBS_ABSENCE_WARNING_H_

#include <array>
#include <atomic>
#include <string>

#include "client/lib/rpc.h"
#include "client/query_verbs/caller.h"
#include "client/rows/queries.h"
#include "rif/v1/rif.pb.h"

namespace rif {

// It warns once. Thread-safe.
class AbsenceWarning {
 public:
  explicit AbsenceWarning(const Caller& caller) : caller_(caller) {}

  // What the search tolerates.
  struct Allowance {
    bool codes = false;
    bool errors = false;
  };
  void Allow(Allowance allowance) { allowance_ = allowance; }

  // Does nothing for the verbs that look for the parts of a query.
  template <typename Response>
  void Check(const Response& reply, const Queries& queries) {
    if (warned_ || reply.origin().letters().empty()) return;
    const Letters letters(reply.origin(), allowance_.codes);
    if constexpr (std::is_same_v<Response, v1::CountResponse>) {
      for (int item = 0; item < reply.counts_size(); ++item)
        Consider(letters, queries, item, reply.counts(item) > 0);
    } else if constexpr (
        !requires { reply.lengths(); } && !requires { reply.starts(); }) {
      const auto* totals = &reply.groups().totals();
      if constexpr (requires { reply.total_occurrences(); }) totals = &reply.total_occurrences();
      for (int group = 0; group < totals->size(); ++group)
        Consider(letters, queries, reply.groups().patterns(group), totals->Get(group) > 0);
    }
  }

 private:
  // Which bytes of a pattern need no explaining; worked out once for a reply.
  struct Letters {
    Letters(const v1::Origin& origin, bool codes);

    const v1::Origin& origin;
    std::array<bool, 256> plain_if_absent = {};
    std::array<bool, 256> plain_if_found = {};
  };

  // A degenerate primer may match a record that has the same code. Looking for that in every
  // pattern would slow a large file down, so only the start of each batch is searched.
  void Consider(const Letters& letters, const Queries& queries, size_t item, bool found) {
    constexpr size_t kSearched = 100;
    if (!found || item < kSearched) Explain(letters, queries, item, found);
  }
  void Explain(const Letters& letters, const Queries& queries, size_t item, bool found);

  const Caller& caller_;
  Allowance allowance_;
  std::atomic<bool> warned_ = false;
};

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_ABSENCE_WARNING_H_
