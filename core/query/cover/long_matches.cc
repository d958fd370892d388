// long_matches.h has the idea. Each batch of tiles goes through four stages:
//
//   1. Search for the tiles, and forget those that do not occur.
//   2. Walk each to the left, as far as the tile before. That gives the *dropouts*.
//   3. FindEnds: for the occurrences of a tile that did not arrive from the tile after it, find how
//      far to the right they match.
//   4. PairStartsWithEnds: go through the tiles from right to left. Open the matches that end after
//      a tile, and close those that drop out of its walk.
#include "core/query/cover/long_matches.h"

#include <algorithm>
#include <utility>

#include "core/base/status_macros.h"
#include "core/query/cover/open_matches.h"
#include "core/query/cover/tile_walk.h"
#include "core/query/matching/segments.h"
#include "core/query/search/search.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

// Tiles that are searched together, and dropouts that are held before they are passed on.
constexpr size_t kMostTiles = 1 << 12;
constexpr size_t kEnoughDropouts = 1 << 13;

struct Tile {
  uint32_t query;
  uint32_t start;
};

// The part of a tile's range whose matches reach the query's offset `end`. It is the range of the
// query's letters from the tile's start to `end`, so those of one tile lie inside each other.
struct Reach {
  uint32_t tile;
  uint32_t end;
  uint64_t above;  // The tile's suffixes before it. Means nothing if it is empty.
  uint64_t count;
};

class LongMatchFinder {
 public:
  using Receive = absl::FunctionRef<absl::Status(const LongMatches&)>;

  LongMatchFinder(const TextIndex& index, Patterns queries, uint64_t min_length, Receive receive,
                  const Execution& execution)
      : index_(index),
        queries_(queries),
        receive_(receive),
        execution_(execution),
        length_(std::min(min_length, std::max(ShortestTile(index), min_length / 2))),
        stride_(min_length - length_ + 1),
        open_(min_length) {}

  // Tiles start at stride - 1, 2 * stride - 1 and so on. Any `stride` offsets in a row include one
  // of those, so a match of stride - 1 + length letters contains a whole tile.
  absl::Status Run() {
    for (uint32_t query = 0; query < queries_.size(); ++query) {
      const uint64_t size = queries_[query].size();
      for (uint64_t left = size < length_ ? 0 : (size - length_ + 1) / stride_; left > 0; --left) {
        tiles_.push_back({query, static_cast<uint32_t>(left * stride_ - 1)});
        if (tiles_.size() == kMostTiles) RIF_RETURN_IF_ERROR(TakeTiles());
      }
    }
    return TakeTiles();
  }

 private:
  std::string_view TextOf(const Tile& tile, uint64_t end) const {
    return queries_[tile.query].substr(tile.start, end - tile.start);
  }

  absl::Status TakeTiles() {
    RIF_RETURN_IF_ERROR(Checkpoint(execution_));
    texts_.clear();
    for (const Tile& tile : tiles_) texts_.push_back(TextOf(tile, tile.start + length_));
    RIF_ASSIGN_OR_RETURN(ranges_, Search(index_, texts_, {}, execution_));
    size_t present = 0;
    walks_.clear();
    for (size_t i = 0; i < tiles_.size(); ++i) {
      if (ranges_[i].count == 0) continue;
      walks_.push_back({ranges_[i], texts_[i].data(), std::min(tiles_[i].start, stride_)});
      tiles_[present] = tiles_[i];
      ranges_[present++] = ranges_[i];
    }
    for (size_t begin = 0, end = 0; begin < present; begin = end) {
      dropouts_.clear();
      while (end < present && dropouts_.size() < kEnoughDropouts) {
        const size_t walks = std::min(together_, present - end);
        const size_t before = dropouts_.size();
        RIF_RETURN_IF_ERROR(
            WalkTiles(index_, std::span(walks_).subspan(end, walks), end, dropouts_, execution_));
        end += walks;
        together_ = std::clamp<size_t>(walks * kEnoughDropouts / (dropouts_.size() - before + 1), 4,
                                       kTileWalksTogether);
      }
      RIF_RETURN_IF_ERROR(FindEnds(begin, end));
      RIF_RETURN_IF_ERROR(PairStartsWithEnds(begin, end));
    }
    tiles_.clear();
    return absl::OkStatus();
  }

  Reach ReachOf(uint32_t tile, uint64_t end, const Range& part) const {
    const Range& whole = ranges_[tile];
    RIF_DCHECK(part.count <= whole.count);
    const bool proper = part.count > 0 && part.count < whole.count;
    return {tile, static_cast<uint32_t>(end),
            proper ? CountSuffixes(index_.lf, whole.first, part.first) - 1 : 0, part.count};
  }

  // Sets `reaches_` to each reach that is smaller than the one that ends a letter earlier, ordered
  // by tile and then from the furthest end back. A tile's own range and the arrivals from the next
  // tile are known. Wherever two known reaches differ, the *gap* between their ends is halved by
  // one more search, until they are neighbours.
  absl::Status FindEnds(size_t begin, size_t end) {
    reaches_.clear();
    std::vector<std::pair<Reach, Reach>> gaps;
    const auto note_gap = [&](const Reach& near, const Reach& far) {
      RIF_DCHECK(near.tile == far.tile && near.end < far.end && near.count >= far.count);
      if (near.count == far.count) return;
      if (near.end + 1 < far.end) return gaps.push_back({near, far});
      reaches_.push_back(far);
    };
    for (uint32_t number = begin; number < end; ++number) {
      const Tile& tile = tiles_[number];
      const bool follows =
          tile.query == last_tile_.query && tile.start + stride_ == last_tile_.start;
      const uint64_t own_end = tile.start + length_;
      note_gap(ReachOf(number, own_end, ranges_[number]),
               ReachOf(number, std::min(own_end + stride_, queries_[tile.query].size() + 1),
                       follows ? arrived_ : Range{}));
      last_tile_ = tile;
      arrived_ = walks_[number].range;
    }
    for (std::vector<std::pair<Reach, Reach>> round; !gaps.empty();) {
      round.swap(gaps);
      gaps.clear();
      texts_.clear();
      for (const auto& [near, far] : round) {
        const Tile& tile = tiles_[near.tile];
        // Most matches that reach the last tile go on to the query's end.
        const bool at_end = far.end > queries_[tile.query].size();
        texts_.push_back(TextOf(tile, at_end ? far.end - 1 : near.end + (far.end - near.end) / 2));
      }
      RIF_ASSIGN_OR_RETURN(const std::vector<Range> parts, Search(index_, texts_, {}, execution_));
      for (size_t i = 0; i < round.size(); ++i) {
        const auto& [near, far] = round[i];
        const Reach middle =
            ReachOf(near.tile, tiles_[near.tile].start + texts_[i].size(), parts[i]);
        note_gap(near, middle);
        note_gap(middle, far);
      }
    }
    std::ranges::sort(reaches_, {},
                      [](const Reach& reach) { return uint64_t{reach.tile} << 32 | ~reach.end; });
    return absl::OkStatus();
  }

  // Opens the matches that end between a tile and the next. `shrunk` has the tile's reaches, the
  // innermost first. What one reach has beyond the one inside it, above and below, are the matches
  // that end just short of the inner one's end. The matches that are open already are the arrivals,
  // which lie in the middle, so in the end the open matches are exactly the tile's range.
  void Open(uint32_t tile, std::span<const Reach> shrunk) {
    for (size_t i = 0; i < shrunk.size(); ++i) {
      const Reach& inner = shrunk[i];
      const Reach outer = i + 1 < shrunk.size() ? shrunk[i + 1] : ReachOf(tile, 0, ranges_[tile]);
      const uint64_t above = inner.count == 0 ? 0 : inner.above - outer.above;
      RIF_DCHECK(open_.suffixes() == inner.count && above + inner.count <= outer.count);
      open_.AddAbove({above, inner.end - 1});
      open_.AddBelow({outer.count - inner.count - above, inner.end - 1});
    }
  }

  absl::Status PairStartsWithEnds(size_t begin, size_t end) {
    found_.ranges.clear();
    found_.shares.clear();
    std::span<const Reach> reaches = reaches_;
    std::span<const Dropout> dropouts = dropouts_;
    const auto take_while = [](auto& items, auto belongs) {
      const auto taken = items.first(std::ranges::find_if_not(items, belongs) - items.begin());
      items = items.subspan(taken.size());
      return taken;
    };
    for (uint32_t number = begin; number < end; ++number) {
      const Tile& tile = tiles_[number];
      Open(number, take_while(reaches, [&](const Reach& reach) { return reach.tile == number; }));
      RIF_DCHECK(open_.suffixes() == ranges_[number].count);
      while (!dropouts.empty() && dropouts[0].walk == number) {
        const uint32_t steps = dropouts[0].steps;
        RIF_RETURN_IF_ERROR(Close(take_while(dropouts,
                                             [&](const Dropout& dropout) {
                                               return dropout.walk == number &&
                                                      dropout.steps == steps;
                                             }),
                                  tile.query, tile.start - steps));
      }
      RIF_DCHECK(open_.suffixes() == walks_[number].range.count);
      // The walk of the leftmost tile ends at the query's start, and all that are left start there.
      if (const Range& rest = walks_[number].range; tile.start < stride_ && rest.count > 0) {
        const Dropout all = {number, 0, 0, rest};
        RIF_RETURN_IF_ERROR(Close({&all, 1}, tile.query, 0));
      }
    }
    RIF_DCHECK(reaches.empty() && dropouts.empty());
    return found_.ranges.empty() ? absl::OkStatus() : receive_(found_);
  }

  absl::Status Close(std::span<const Dropout> dropouts, uint32_t query, uint32_t start) {
    constexpr uint64_t kBundlesPerCheckpoint = 1 << 18;
    if ((bundles_read_ += open_.bundles()) >= kBundlesPerCheckpoint) {
      bundles_read_ = 0;
      RIF_RETURN_IF_ERROR(Checkpoint(execution_));
    }
    return open_.Close(dropouts, query, start, found_) ? absl::OkStatus() : DamagedIndex();
  }

  const TextIndex& index_;
  const Patterns queries_;
  const Receive receive_;
  const Execution& execution_;
  const uint64_t length_;  // Of a tile.
  const uint32_t stride_;

  // By query, and from right to left. Once the tiles that do not occur are gone, the three have
  // an entry for each.
  std::vector<Tile> tiles_;
  std::vector<Range> ranges_;
  std::vector<TileWalk> walks_;
  std::vector<std::string_view> texts_;
  std::vector<Dropout> dropouts_;
  std::vector<Reach> reaches_;
  // How many tiles walk at once. Where each has many dropouts, fewer keep the memory bounded, and
  // lose no speed because their rows are read in order.
  size_t together_ = kTileWalksTogether / 8;
  Tile last_tile_ = {};
  Range arrived_;  // What was left at the end of its walk.
  OpenMatches open_;
  uint64_t bundles_read_ = 0;
  LongMatches found_;
};

}  // namespace

absl::Status FindLongMatches(const TextIndex& index, Patterns queries, uint64_t min_length,
                             absl::FunctionRef<absl::Status(const LongMatches&)> receive,
                             const Execution& execution) {
  return LongMatchFinder(index, queries, min_length, receive, execution).Run();
}

}  // namespace rif
