// The documents that a query is kept to.
#ifndef RIF_CORE_QUERY_LOCATE_SELECTION_H_
#define RIF_CORE_QUERY_LOCATE_SELECTION_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "core/base/hash_map.h"
#include "core/query.h"
#include "core/query/chunks.h"
#include "core/tables/document_table.h"

namespace rif {

// Looks at a document's name only when it is asked about, and only once. Not thread-safe.
class Selection {
 public:
  Selection(const DocumentTable& documents, DocumentGlobs globs, const Execution& execution)
      : documents_(documents), globs_(globs), execution_(execution) {}

  bool everything() const { return globs_.empty(); }

  // Calls visit(i) for each of `documents` that is selected.
  template <typename Visit>
  absl::Status ForEachIn(std::span<const uint64_t> documents, Visit visit) {
    for (size_t i = 0; i < documents.size(); ++i) {
      if (everything()) {
        visit(i);
        continue;
      }
      Verdicts& verdicts = verdicts_[documents[i] / 64];
      const uint64_t bit = uint64_t{1} << documents[i] % 64;
      if ((verdicts.known & bit) == 0) {
        if (absl::Status status = Judge(documents[i], verdicts); !status.ok()) return status;
      }
      if ((verdicts.selected & bit) != 0) visit(i);
    }
    return absl::OkStatus();
  }

  // Adds each pattern's selected hits to its entry of `counts`.
  absl::Status Count(HitSource source, std::span<uint64_t> counts);
  // Passes on up to `limit` of them for each pattern. `counts` came from Count.
  absl::Status Filter(HitSource source, std::span<const uint64_t> counts, uint64_t limit,
                      Sink<AlignedChunk> sink);

 private:
  struct Verdicts {
    uint64_t known = 0;
    uint64_t selected = 0;
  };

  absl::Status Judge(uint64_t document, Verdicts& verdicts);

  const DocumentTable& documents_;
  const DocumentGlobs globs_;
  const Execution& execution_;
  HashMap<uint64_t, Verdicts> verdicts_;  // For 64 documents each.
  uint64_t work_ = 0;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_LOCATE_SELECTION_H_
