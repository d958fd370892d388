// What the rows of a call are labelled with.
#ifndef RIF_CLIENT_ROWS_QUERIES_H_
#define RIF_CLIENT_ROWS_QUERIES_H_

#include <string>
#include <vector>

#include "core/input/queries/pattern_reader.h"
#include "rif/v1/rif.pb.h"

namespace rif {

// The patterns of one call and their names.
class Queries {
 public:
  explicit Queries(google::protobuf::RepeatedPtrField<std::string>& patterns)
      : patterns_(patterns) {}

  // Keeps the strings, so that the next batch allocates nothing.
  void Clear() { patterns_.Clear(); }
  void Add(const NamedPattern& query) {
    if (std::ssize(names_) == patterns_.size()) names_.emplace_back();
    std::string& name = names_[patterns_.size()];
    if (!name.empty() || !query.name.empty()) name.assign(query.name);
    patterns_.Add()->assign(query.pattern.empty() ? kInNoSequence : query.pattern);
  }

  const std::string& Pattern(size_t item) const { return patterns_[static_cast<int>(item)]; }
  // A read with no letters is sent as one that is in no sequence, since no pattern may be empty.
  bool IsEmptyRead(size_t item, const v1::Origin& origin) const {
    return origin.kind() == v1::INDEX_KIND_SEQUENCES && Pattern(item) == kInNoSequence;
  }
  // The record's name, or else the pattern as given.
  const std::string& Name(size_t item) const {
    return names_[item].empty() ? Pattern(item) : names_[item];
  }

 private:
  static constexpr std::string_view kInNoSequence = {"\0", 1};

  google::protobuf::RepeatedPtrField<std::string>& patterns_;
  std::vector<std::string> names_;
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_QUERIES_H_
