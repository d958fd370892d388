#include "client/lib/rpc.h"

namespace rif::client {

void ForEachGroup(const v1::Groups& groups, absl::FunctionRef<void(const RowGroup&)> visit) {
  int begin = 0;
  for (int i = 0; i < groups.patterns_size(); ++i) {
    const int end = begin + static_cast<int>(groups.sizes(i));
    visit({groups.patterns(i), begin, end, groups.totals(i), groups.truncated(i)});
    begin = end;
  }
}

std::string NameOf(const DocumentNames& names, uint64_t document) {
  const auto found = names.find(document);
  return found == names.end() ? std::to_string(document) : found->second;
}

}  // namespace rif::client
