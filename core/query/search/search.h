// Backward search of a batch of patterns.
#ifndef RIF_CORE_QUERY_SEARCH_SEARCH_H_
#define RIF_CORE_QUERY_SEARCH_SEARCH_H_

#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/query.h"
#include "core/query/search/range.h"
#include "core/tables/text_index.h"

namespace rif {

struct SearchOptions {
  bool both_strands = false;
  // Match only at the starts of documents. The ranges' suffixes then begin with the separator.
  bool anchored = false;
  // If set, an absent pattern's `unmatched` tells where its longest suffix that occurs begins. It
  // gets that suffix's range too, provided the suffix is at least this long. One that is shorter
  // than the k of a k-mer table may be taken to be k - 1 long.
  uint64_t shortest_suffix = 0;
  bool at_ends = false;  // Match only at the ends of documents.
  // Only the ranges' `count` and `unmatched` are wanted, which with strides spares much work.
  bool counts_only = false;
};

// A range for each pattern; with both strands, one for each of its forms (see strands.h).
absl::StatusOr<std::vector<Range>> Search(const TextIndex& index, Patterns patterns,
                                          const SearchOptions& options, const Execution& execution);

// Searches any number of patterns in bounded memory, on one strand. Calls found(range, pattern,
// tag) for each in order, at the latest in Flush.
class SearchQueue {
 public:
  using Found = absl::FunctionRef<void(const Range&, std::string_view, uint64_t)>;

  SearchQueue(const TextIndex& index, const SearchOptions& options, Found found,
              const Execution& execution)
      : index_(index), options_(options), found_(found), execution_(execution) {}

  absl::Status Add(std::string_view pattern, uint64_t tag = 0) {
    constexpr size_t kBatch = 1 << 13;
    patterns_.push_back(pattern);
    tags_.push_back(tag);
    return patterns_.size() < kBatch ? absl::OkStatus() : Flush();
  }
  absl::Status Flush();

 private:
  const TextIndex& index_;
  const SearchOptions options_;
  const Found found_;
  const Execution& execution_;
  std::vector<std::string_view> patterns_;
  std::vector<uint64_t> tags_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_SEARCH_SEARCH_H_
