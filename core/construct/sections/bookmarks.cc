#include "core/construct/sections/bookmarks.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "core/base/strings.h"

namespace rif {
namespace {

void SortDistinct(std::vector<uint64_t>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace

uint64_t BookmarkRanks::SpacingFor(const Runs& runs) {
  return std::clamp<uint64_t>(std::bit_ceil(6 * runs.text_size() / runs.size()), 128, 1 << 16);
}

BookmarkRanks BookmarkRanks::Compute(const Collection& collection, const Runs& runs,
                                     std::vector<uint64_t> user_positions, SuffixOrder& order) {
  BookmarkRanks marks = {
      SpacingFor(runs), {}, collection.DocumentEnds(), user_positions, std::move(user_positions)};
  for (uint64_t back = 0; back < runs.text_size(); back += marks.spacing) {
    marks.regular.push_back(runs.text_size() - 1 - back);
  }
  // The three lists hold positions until their ranks are known.
  const auto lists = {&marks.regular, &marks.document_ends, &marks.user};
  std::vector<uint64_t> positions;
  for (const std::vector<uint64_t>* list : lists)
    positions.insert(positions.end(), list->begin(), list->end());
  SortDistinct(positions);
  const std::vector<uint64_t> ranks = order.RanksOf(positions);
  for (std::vector<uint64_t>* list : lists) {
    for (uint64_t& entry : *list)
      entry = ranks[std::ranges::lower_bound(positions, entry) - positions.begin()];
  }
  return marks;
}

void BookmarkRanks::Write(ContainerWriter& writer) const {
  writer.AddFields("bookmarks.spacing", {spacing});
  writer.Add("bookmarks.regular", PackedVector::Of(regular).view());
  writer.Add("bookmarks.document_ends", PackedVector::Of(document_ends).view());
  writer.Add("bookmarks.user_positions", PackedVector::Of(user_positions).view());
  writer.Add("bookmarks.user", PackedVector::Of(user).view());
}

absl::StatusOr<std::vector<uint64_t>> PlaceUserBookmarks(const Collection& collection,
                                                         std::vector<BedRecord> regions,
                                                         const std::string& bed_path) {
  std::vector<uint64_t> positions;
  if (regions.empty()) return positions;
  const Shard shard = collection.info.shard;
  absl::flat_hash_map<std::string, uint64_t> documents;
  for (uint64_t document = 0; document < collection.lengths.size(); ++document) {
    documents[collection.info.kind == IndexKind::kLines
                  ? absl::StrCat(document * shard.count + shard.number + 1)
                  : std::string(collection.names[document])] = document;
  }
  SettleBedNames(regions, [&](const std::string& name) { return documents.contains(name); });
  const std::vector<uint64_t> ends = collection.DocumentEnds();
  for (const BedRecord& region : regions) {
    const auto fault = [&](const std::string& problem) {
      return absl::InvalidArgumentError(
          absl::StrCat(Quote(bed_path), " line ", region.line, ": ", problem));
    };
    const auto found = documents.find(region.name);
    if (found == documents.end()) {
      if (shard.count > 1) continue;
      return fault("no document is named " + Quote(region.name));
    }
    const uint64_t length = collection.lengths[found->second];
    if (region.start > length) {
      return fault(absl::StrCat("the region starts past the end of ", Quote(region.name),
                                ", whose length is ", length));
    }
    positions.push_back(ends[found->second] - (length - std::min(region.end, length)));
  }
  SortDistinct(positions);
  return positions;
}

}  // namespace rif
