// Warns of a query whose answer is true to the letter, but not to what the user can have meant: a
// protein against DNA, U against T, or a code that matches only itself.
#ifndef RIF_CLIENT_QUERY_VERBS_PATTERN_WARNINGS_H_
#define RIF_CLIENT_QUERY_VERBS_PATTERN_WARNINGS_H_

#include <array>
#include <atomic>
#include <string>
#include <string_view>

#include "client/lib/rpc.h"
#include "client/query_verbs/caller.h"
#include "client/rows/queries.h"
#include "rif/v1/rif.pb.h"

namespace rif {

// It warns once for each cause. Thread-safe.
class PatternWarnings {
 public:
  explicit PatternWarnings(const Caller& caller) : caller_(caller) {}

  // What the search tolerates.
  struct Allowance {
    bool codes = false;
    uint64_t errors = 0;
    bool has_exact_end = false;
  };
  void Allow(Allowance allowance) { allowance_ = allowance; }

  // Call with each query before it is sent.
  void CheckLength(const NamedPattern& query) {
    if (query.pattern.size() <= allowance_.errors) WarnOfShort(query);
  }

  template <typename Response>
  void Check(const Response& reply, const Queries& queries) {
    if (reply.origin().letters().empty()) return;
    const Letters letters(reply.origin(), allowance_.codes);
    if constexpr (std::is_same_v<Response, v1::CountResponse>) {
      for (int item = 0; item < reply.counts_size(); ++item)
        Consider(letters, queries, item, reply.counts(item) > 0);
    } else if constexpr (
        requires { reply.lengths(); } || requires { reply.starts(); }) {
      // These look for the parts of a query, so a few odd letters do no harm.
      for (const uint64_t item : reply.groups().patterns()) {
        if (!queries.IsEmptyRead(item))
          CheckMolecule(reply.origin(), {queries.Name(item), queries.Pattern(item)});
      }
    } else {
      const auto* totals = &reply.groups().totals();
      if constexpr (requires { reply.total_occurrences(); }) totals = &reply.total_occurrences();
      for (int group = 0; group < totals->size(); ++group)
        Consider(letters, queries, reply.groups().patterns(group), totals->Get(group) > 0);
    }
  }

  // Warns if the query is a protein, DNA or RNA, and the index holds another of the three.
  void CheckMolecule(const v1::Origin& origin, const NamedPattern& query);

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
  // Whether one is a protein and the other is not.
  bool CheckProtein(const v1::Origin& origin, const NamedPattern& query);
  void WarnOfShort(const NamedPattern& query);

  const Caller& caller_;
  Allowance allowance_;
  std::atomic<bool> warned_of_letter_ = false;
  std::atomic<bool> warned_of_protein_ = false;
  std::atomic<bool> warned_of_short_ = false;
};

// Whether an index with these letters is of proteins, rather than of DNA with a stray letter or
// two.
bool HoldsProteins(const v1::Origin& origin);

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_PATTERN_WARNINGS_H_
