#include "core/query/chunks.h"

#include <algorithm>
#include <vector>

#include "core/base/status_macros.h"

namespace rif {

absl::Status SendInChunks(
    std::span<const Group> groups, uint64_t most_rows,
    absl::FunctionRef<absl::Status(std::span<const Group>, uint64_t, uint64_t)> send) {
  std::vector<Group> pending;
  uint64_t begin = 0;
  uint64_t end = 0;
  for (const Group& group : groups) {
    uint64_t left = group.size;
    do {
      if (end - begin == most_rows || pending.size() == kChunkRows) {
        RIF_RETURN_IF_ERROR(send(pending, begin, end));
        pending.clear();
        begin = end;
      }
      const uint64_t taken = std::min(left, most_rows - (end - begin));
      pending.push_back({group.pattern, taken, group.total});
      end += taken;
      left -= taken;
    } while (left > 0);
  }
  return pending.empty() ? absl::OkStatus() : send(pending, begin, end);
}

}  // namespace rif
