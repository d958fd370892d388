#include "core/query/locate/selection.h"

#include <algorithm>
#include <vector>

#include "core/base/glob.h"
#include "core/base/status_macros.h"
#include "core/schedule/checkpoint.h"

namespace rif {

absl::Status Selection::Judge(uint64_t document, Verdicts& verdicts) {
  constexpr uint64_t kWorkPerCheckpoint = 1 << 20;
  const uint64_t bit = uint64_t{1} << document % 64;
  const std::string name = documents_.Name(document);
  verdicts.known |= bit;
  for (const std::string& glob : globs_) {
    if (GlobMatches(glob, name)) verdicts.selected |= bit;
    if ((work_ += 64 + glob.size() * name.size()) < kWorkPerCheckpoint) continue;
    work_ = 0;
    RIF_RETURN_IF_ERROR(Checkpoint(execution_));
  }
  return absl::OkStatus();
}

absl::Status Selection::Count(HitSource source, std::span<uint64_t> counts) {
  return source([&](const AlignedChunk& chunk) {
    size_t hit = 0;
    for (const Group& group : chunk.groups) {
      RIF_RETURN_IF_ERROR(ForEachIn(chunk.hits.documents.subspan(hit, group.size),
                                    [&](size_t) { ++counts[group.pattern]; }));
      hit += group.size;
    }
    return absl::OkStatus();
  });
}

absl::Status Selection::Filter(HitSource source, std::span<const uint64_t> counts, uint64_t limit,
                               Sink<AlignedChunk> sink) {
  uint64_t pattern = kNoLimit;
  uint64_t wanted = 0;
  return source([&](const AlignedChunk& chunk) {
    std::vector<Group> groups;
    std::vector<uint64_t> documents;
    std::vector<uint64_t> offsets;
    std::vector<uint8_t> reverse;
    std::vector<uint32_t> alignment_of_hit;
    size_t first = 0;
    for (const Group& group : chunk.groups) {
      const bool begins = std::exchange(pattern, group.pattern) != group.pattern;
      if (begins) wanted = std::min(limit, counts[pattern]);
      const size_t before = documents.size();
      RIF_RETURN_IF_ERROR(ForEachIn(
          chunk.hits.documents.subspan(first, wanted > 0 ? group.size : 0), [&](size_t i) {
            if (wanted == 0) return;
            --wanted;
            documents.push_back(chunk.hits.documents[first + i]);
            offsets.push_back(chunk.hits.offsets[first + i]);
            if (!chunk.hits.reverse.empty()) reverse.push_back(chunk.hits.reverse[first + i]);
            if (!chunk.alignments.empty())
              alignment_of_hit.push_back(chunk.alignment_of_hit[first + i]);
          }));
      if (begins || documents.size() > before)
        groups.push_back({pattern, documents.size() - before, counts[pattern]});
      first += group.size;
    }
    if (groups.empty()) return absl::OkStatus();
    return sink({{groups, {documents, offsets, reverse}}, alignment_of_hit, chunk.alignments});
  });
}

}  // namespace rif
