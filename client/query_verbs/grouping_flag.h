// --by, which says what the rows of docs and cover are about.
#ifndef RIF_CLIENT_QUERY_VERBS_GROUPING_FLAG_H_
#define RIF_CLIENT_QUERY_VERBS_GROUPING_FLAG_H_

#include <cstddef>

#include "client/query_verbs/flags.h"

namespace rif {

class GroupingFlag {
 public:
  void Declare(Flags& flags) {
    flags.Choice("--by", "document|source|sample", grouping_,
                 "Group by document, by input file, or by name up to its first # or /");
  }

  template <typename Request>
  void AddTo(Request& request) const {
    request.set_by_source(grouping_ == 1);
    request.set_by_sample(grouping_ == 2);
  }

 private:
  size_t grouping_ = 0;
};

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_GROUPING_FLAG_H_
