#include "core/query/approximate/walk/forward_reader.h"

#include <algorithm>

#include "core/base/status_macros.h"
#include "core/query/text/extract_walk.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/dispatch.h"

namespace rif {

ForwardReader::ForwardReader(const TextIndex& index)
    : index_(index),
      has_psi_(index.features.matching),
      psi_(index.psi),
      symbols_(index.alphabet.size()) {
  if (has_psi_) return;
  const MoveTable& lf = index.lf;
  first_ranks_.assign(symbols_ + 1, index.size());
  for (uint64_t symbol = symbols_; symbol-- > 0;) {
    const MoveTable::Row row =
        index.finder.Next<PortableInstructions>(lf.RowAt(0), lf.RowAt(lf.shape().rows - 1), symbol);
    // A shard may lack a letter of its collection.
    first_ranks_[symbol] = row == nullptr ? first_ranks_[symbol + 1]
                                          : lf.PositionOf(lf.Settle(lf.Move(lf.First(row))));
  }
}

// The rows of a symbol have ascending images. The last whose image starts by `rank` holds it.
ForwardReader::Letter ForwardReader::Search(uint64_t rank) const {
  const MoveTable& lf = index_.lf;
  const Letter nothing = {kSeparator, 1, 0};
  const uint64_t symbol = std::ranges::upper_bound(first_ranks_, rank) - first_ranks_.begin() - 1;
  if (symbol >= symbols_ || rank >= index_.size()) return nothing;
  const Cursor target = lf.Find(rank);
  const auto offset = [&](Cursor cursor) { return lf.Distance(lf.First(target.row), cursor); };
  MoveTable::Row found = nullptr;
  for (uint64_t low = 0, high = lf.shape().rows; low < high;) {
    const uint64_t middle = low + (high - low) / 2;
    const MoveTable::Row row =
        index_.finder.Next<PortableInstructions>(lf.RowAt(middle), lf.RowAt(high - 1), symbol);
    const Cursor image = row == nullptr ? Cursor() : lf.Move(lf.First(row));
    if (row != nullptr &&
        (image.row < target.row || (image.row == target.row && offset(image) <= offset(target)))) {
      found = row;
      low = std::max(lf.NumberOf(row), middle) + 1;
    } else {
      high = middle;
    }
  }
  if (found == nullptr) return nothing;
  const uint64_t within = lf.Distance(lf.Move(lf.First(found)), target);
  const uint64_t together = lf.Length(found) - std::min(within, lf.Length(found) - 1);
  return {symbol, together, lf.PositionOf(lf.First(found)) + within};
}

uint64_t ForwardReader::Step(BundleLanes& lanes, size_t begin, size_t end) const {
  if (has_psi_) return StepsInUse().bundle(layout_, lanes, begin, end);
  for (size_t lane = begin; lane < end; ++lane) {
    const Letter letter = Search(lanes.position.at[lane]);
    const uint64_t together = std::min(letter.together, lanes.size.at[lane]);
    lanes.rest_row.at[lane] = 0;
    lanes.rest_position.at[lane] =
        std::exchange(lanes.position.at[lane], letter.shorter) + together;
    lanes.rest_size.at[lane] = std::exchange(lanes.size.at[lane], together) - together;
    lanes.letters.at[lane] = lanes.letters.at[lane] << symbol_bits() | letter.symbol;
    --lanes.left.at[lane];
  }
  return LowMask(end - begin);
}

absl::StatusOr<std::string> ForwardReader::Spell(std::span<const Prefix> prefixes,
                                                 const Execution& execution) const {
  uint64_t size = 0;
  for (const Prefix& prefix : prefixes) size += prefix.length;
  std::string text(size, '\0');
  if (has_psi_) {
    std::vector<Stretch> stretches;
    stretches.reserve(prefixes.size());
    for (const Prefix& prefix : prefixes)
      stretches.push_back({prefix.rank, prefix.length, prefix.length, size -= prefix.length});
    RIF_RETURN_IF_ERROR(WalkStretches(psi_, index_.alphabet, stretches, text.data(), execution));
    std::ranges::reverse(text);
    return text;
  }
  size_t written = 0;
  for (const Prefix& prefix : prefixes) {
    for (uint64_t rank = prefix.rank, left = prefix.length; left > 0; --left) {
      if (written % 512 == 0) RIF_RETURN_IF_ERROR(Checkpoint(execution));
      const Letter letter = Search(rank);
      text[written++] = index_.alphabet.ByteOf(letter.symbol);
      rank = letter.shorter;
    }
  }
  return text;
}

}  // namespace rif
