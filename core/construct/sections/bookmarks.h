// Chooses the text positions that extraction starts from.
#ifndef RIF_CORE_CONSTRUCT_SECTIONS_BOOKMARKS_H_
#define RIF_CORE_CONSTRUCT_SECTIONS_BOOKMARKS_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/construct/collection.h"
#include "core/construct/runs.h"
#include "core/construct/sections/line_counts.h"
#include "core/format/container_writer.h"
#include "core/input/queries/bed_reader.h"

namespace rif {

// The builder's form of Bookmarks.
struct BookmarkRanks {
  // A power of two of about 8 runs' length, within limits that keep both ends sensible.
  static uint64_t SpacingFor(const Runs& runs);

  static BookmarkRanks Compute(const Collection& collection, const Runs& runs,
                               std::vector<uint64_t> user_positions, SuffixOrder& order);
  void Write(ContainerWriter& writer) const;

  uint64_t spacing = 0;
  std::vector<uint64_t> regular;
  std::vector<uint64_t> document_ends;
  std::vector<uint64_t> user_positions;
  std::vector<uint64_t> user;
  LineCounter lines = {};
};

// The text positions of the regions' ends, ascending. A shard ignores the names that it lacks.
absl::StatusOr<std::vector<uint64_t>> PlaceUserBookmarks(const Collection& collection,
                                                         std::vector<BedRecord> regions,
                                                         const std::string& bed_path);

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SECTIONS_BOOKMARKS_H_
