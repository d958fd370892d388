#include "core/construct/sections/line_counts.h"

#include <algorithm>
#include <bit>
#include <vector>

namespace rif {

LineCounter::LineCounter(const Collection& collection, const Parse& parse, const TextIndex* old) {
  const IndexInfo& info = collection.info;
  if (!info.features.locate || !info.features.extract ||
      collection.letters.find('\n') == std::string::npos)
    return;
  constexpr uint64_t kLeastSpacing = 128;
  // Old text that has no counts can only lie between two.
  spacing_ = old == nullptr            ? kLeastSpacing
             : old->lines.spacing != 0 ? old->lines.spacing
                                       : std::max(kLeastSpacing, std::bit_ceil(old->size()));
  const uint64_t text_size = collection.text_size();
  const uint64_t longest = collection.lengths.empty() ? 0 : std::ranges::max(collection.lengths);
  counts_ = PackedVector((text_size - 1) / spacing_ + 1, BitsFor(longest));
  for (uint64_t i = 0; old != nullptr && i < old->lines.counts.size(); ++i)
    counts_.Set(i, old->lines.counts[i]);
  CountIn(parse, text_size);
}

void LineCounter::CountIn(const Parse& parse, uint64_t text_size) {
  uint64_t entry = counts_.size() - 1;
  uint64_t distance = text_size - 1 - entry * spacing_;  // From here to that entry's position.
  uint64_t lines = 0;
  const auto pass = [&](std::string_view bytes) {
    for (; distance < bytes.size(); distance = spacing_) {
      lines += std::ranges::count(bytes.substr(0, distance), '\n');
      bytes.remove_prefix(distance);
      counts_.Set(entry--, lines);
    }
    lines += std::ranges::count(bytes, '\n');
    distance -= bytes.size();
  };
  for (const uint32_t id : parse.sequence) {
    const Phrase phrase = parse.phrase(id);
    if (phrase.starts_document) {
      lines = 0;
      pass("#");
    }
    pass(parse.OwnedBytes(phrase));
  }
}

void LineCounter::Write(uint64_t bookmark_spacing, ContainerWriter& writer) const {
  constexpr uint64_t kSectionsOverhead = 4 * 72;
  for (uint64_t spacing = std::max(spacing_, bookmark_spacing);
       spacing_ != 0 && spacing <= LineCounts::kWidestSpacing; spacing *= 2) {
    const uint64_t step = spacing / spacing_;
    const uint64_t size = (counts_.size() - 1) / step + 1;
    uint64_t most = 0;
    for (uint64_t i = 0; i < size; ++i) most = std::max(most, counts_[i * step]);
    if (size * BitsFor(most) / 8 + kSectionsOverhead > writer.header().file_bytes * 3 / 100)
      continue;
    PackedVector kept(size, BitsFor(most));
    for (uint64_t i = 0; i < size; ++i) kept.Set(i, counts_[i * step]);
    writer.Add("lines.spacing", PackedVector::Of(std::vector{spacing}).view(), /*required=*/false);
    writer.Add("lines.counts", kept.view(), /*required=*/false);
    return;
  }
}

}  // namespace rif
