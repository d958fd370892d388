// What the rows of a call are labelled with.
#ifndef RIF_CLIENT_ROWS_QUERIES_H_
#define RIF_CLIENT_ROWS_QUERIES_H_

#include <algorithm>
#include <string>
#include <vector>

#include "core/input/queries/pattern_reader.h"
#include "rif/v1/rif.pb.h"

namespace rif {

// The patterns of one call and their names.
class Queries {
 public:
  // `errors` are as many as the search allows.
  Queries(google::protobuf::RepeatedPtrField<std::string>& patterns, uint64_t errors)
      : patterns_(patterns), in_no_sequence_(std::min(errors, kMostErrors) + 1, '\0') {}

  // Keeps the strings, so that the next batch allocates nothing.
  void Clear() {
    patterns_.Clear();
    empty_reads_.clear();
    qualities_.clear();
  }
  void Add(const NamedPattern& query) {
    if (std::ssize(names_) == patterns_.size()) names_.emplace_back();
    std::string& name = names_[patterns_.size()];
    if (!name.empty() || !query.name.empty()) name.assign(query.name);
    if (!query.quality.empty()) {
      qualities_.resize(patterns_.size());
      qualities_.emplace_back(query.quality);
    }
    if (query.pattern.empty()) empty_reads_.push_back(patterns_.size());
    patterns_.Add()->assign(query.pattern.empty() ? in_no_sequence_ : query.pattern);
  }

  const std::string& Pattern(size_t item) const { return patterns_[static_cast<int>(item)]; }
  // No pattern may be empty. So a read with no letters is sent as zero bytes, which no sequence
  // has, and as one more of them than the errors that are allowed.
  bool IsEmptyRead(size_t item) const { return std::ranges::binary_search(empty_reads_, item); }
  // Empty unless it was read from FASTQ with its qualities.
  std::string_view Quality(size_t item) const { return CellAt(qualities_, item); }
  // The record's name, or else the pattern as given.
  const std::string& Name(size_t item) const {
    return names_[item].empty() ? Pattern(item) : names_[item];
  }

 private:
  static constexpr uint64_t kMostErrors = 1 << 16;  // The index refuses far fewer.

  google::protobuf::RepeatedPtrField<std::string>& patterns_;
  const std::string in_no_sequence_;
  std::vector<std::string> names_;
  std::vector<std::string> qualities_;
  std::vector<size_t> empty_reads_;
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_QUERIES_H_
