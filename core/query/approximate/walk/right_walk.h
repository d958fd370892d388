// The leg of inexact search that goes rightwards, with no index of the reversed text.
//
// The suffixes of a seed's range are sorted by what follows the seed, so those that go on in one
// way are a part of the range. They are read forwards in bundles: first the seed again, and then a
// few letters at a time for the scorer. At the end, neighbours that have read the same are joined
// again.
//
// Among thousands of near copies, each variant anywhere in the letters read splits the bundles,
// though most suffixes go on alike. So in such a *crowd* the middle suffix is read alone, and exact
// search finds all that agree with it. Only the others need bundles.
#ifndef RIF_CORE_QUERY_APPROXIMATE_WALK_RIGHT_WALK_H_
#define RIF_CORE_QUERY_APPROXIMATE_WALK_RIGHT_WALK_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "core/base/status_macros.h"
#include "core/query/approximate/effort.h"
#include "core/query/approximate/walk/bundles.h"
#include "core/query/approximate/walk/left_walk.h"
#include "core/query/search/search.h"

namespace rif {

template <typename Scorer>
class RightWalk {
 public:
  using Seed = Branch<typename Scorer::Leftward>;

  RightWalk(const TextIndex& index, const ForwardReader& reader, Effort& effort)
      : index_(index),
        lf_(index.lf),
        reader_(reader),
        symbol_bits_(reader.symbol_bits()),
        effort_(effort),
        bundles_(reader) {}

  // Calls resume(first, last, seed's scorer, rightward scorer) for each way in which a seed goes on
  // to the probe's end.
  template <typename Resume>
  absl::Status Extend(std::span<const Seed> seeds, Resume resume) {
    Begin(seeds);
    while (!crowds_.empty()) RIF_RETURN_IF_ERROR(ThinCrowds());
    RIF_RETURN_IF_ERROR(ReadParts());
    RIF_RETURN_IF_ERROR(JoinArrivals());
    for (size_t begin = 0; begin < arrived_.size(); begin += kGroup / 2) {
      const auto group =
          std::span(arrived_).subspan(begin, std::min(kGroup / 2, arrived_.size() - begin));
      std::array<Cursor, kGroup> ends;
      for (size_t i = 0; i < group.size(); ++i) {
        ends[2 * i].position = group[i].rank;
        ends[2 * i + 1].position = group[i].rank + group[i].size - 1;
      }
      lf_.FindRows({ends.data(), 2 * group.size()});
      for (size_t i = 0; i < group.size(); ++i)
        resume(ends[2 * i], ends[2 * i + 1], seeds[group[i].seed].scorer, group[i].scorer);
    }
    arrived_.clear();
    return absl::OkStatus();
  }

 private:
  using Cursor = MoveTable::Cursor;
  using Rightward = typename Scorer::Rightward;

  // Suffixes of a seed's range that start with the same `depth` letters, which the scorer has had.
  struct Part {
    uint64_t rank;
    uint64_t size;
    uint32_t seed;
    uint32_t depth;
    Rightward scorer;
  };
  // What a bundle, and all that split from it, are being read for.
  struct Reading {
    Part part;
    uint32_t letters;  // For the scorer.
    uint32_t steps;
  };

  static constexpr size_t kGroup = MoveTable::kFoundTogether;
  static constexpr uint64_t kHeldBytes = 2 * sizeof(Part);
  static constexpr uint64_t kLeastCrowd = 256;

  void Begin(std::span<const Seed> seeds) {
    // A crowd is many copies of few loci, with many variants among them. Variants make it span
    // several rows, and copies make those rows long.
    constexpr uint64_t kLeastCrowdRows = 4;
    constexpr uint64_t kLeastCrowdDensity = 200;
    std::vector<Cursor> ends;
    ends.reserve(2 * seeds.size());
    for (const Seed& seed : seeds) ends.insert(ends.end(), {seed.first, seed.last});
    lf_.FindPositions(ends);
    for (uint32_t i = 0; i < seeds.size(); ++i) {
      const uint64_t rank = ends[2 * i].position;
      Part part = {rank, std::max(ends[2 * i + 1].position, rank) - rank + 1, i,
                   seeds[i].scorer.depth(), Rightward(seeds[i].scorer)};
      const uint64_t bytes = seeds[i].last.row - seeds[i].first.row;
      const bool crowded = bytes >= kLeastCrowdRows * lf_.stride() &&
                           part.size * lf_.stride() >= kLeastCrowdDensity * bytes;
      if (GoesOn(part.scorer.Begin(), part)) Queue(std::move(part), crowded);
    }
  }

  bool GoesOn(Verdict verdict, Part& part) {
    if (verdict == Verdict::kDone) {
      effort_.Hold(kHeldBytes);
      arrived_.push_back(std::move(part));
    }
    return verdict == Verdict::kAlive;
  }

  void Queue(Part part, bool crowded) {
    if (part.size > 0)
      (crowded && part.size >= kLeastCrowd ? crowds_ : parts_).push_back(std::move(part));
  }

  // Spells out the middle suffix of each crowd for some more letters, and searches for that string.
  absl::Status ThinCrowds() {
    const std::vector<Part> crowds = std::exchange(crowds_, {});
    std::vector<ForwardReader::Prefix> middles;
    middles.reserve(crowds.size());
    for (const Part& crowd : crowds)
      middles.push_back(
          {crowd.rank + crowd.size / 2, crowd.depth + crowd.scorer.Lookahead(crowd.depth)});
    const Execution alone = {.checkpoint = effort_.execution().checkpoint};
    RIF_ASSIGN_OR_RETURN(const std::string text, reader_.Spell(middles, alone));
    std::vector<std::string_view> strings;
    strings.reserve(crowds.size());
    for (size_t i = 0, start = 0; i < crowds.size(); start += middles[i++].length)
      strings.emplace_back(&text[start], middles[i].length);
    RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges, Search(index_, strings, {}, alone));
    std::vector<Cursor> firsts;
    firsts.reserve(crowds.size());
    for (const Range& range : ranges)
      firsts.push_back(range.count > 0 ? range.first : lf_.First(lf_.RowAt(0)));
    lf_.FindPositions(firsts);
    for (size_t i = 0; i < crowds.size(); ++i) {
      const uint64_t steps = strings[i].size() * (1 + reader_.steps());
      crowds[i].scorer.probe().steps += steps;
      RIF_RETURN_IF_ERROR(effort_.Spend(steps));
      Split(crowds[i], strings[i], firsts[i].position, firsts[i].position + ranges[i].count);
    }
    return absl::OkStatus();
  }

  // Splits a crowd into the ranks from `begin` to `end`, which start with `text`, and those on
  // either side. The sides stay crowds only if this took a good share away. No suffix starts with
  // the text if the middle one ran into the end of its document.
  void Split(const Part& crowd, std::string_view text, uint64_t begin, uint64_t end) {
    RIF_DCHECK(begin == end || (crowd.rank <= begin && end <= crowd.rank + crowd.size));
    begin = std::max(begin, crowd.rank);
    end = std::min(end, crowd.rank + crowd.size);
    if (begin >= end) return Queue(crowd, false);
    const bool paid = 4 * (end - begin) >= crowd.size;
    Queue({crowd.rank, begin - crowd.rank, crowd.seed, crowd.depth, crowd.scorer}, paid);
    Queue({end, crowd.rank + crowd.size - end, crowd.seed, crowd.depth, crowd.scorer}, paid);
    Part middle = {begin, end - begin, crowd.seed, crowd.depth, crowd.scorer};
    while (middle.depth < text.size()) {
      if (!GoesOn(middle.scorer.Read(index_.alphabet.SymbolOf(text[middle.depth++])), middle))
        return;
    }
    Queue(std::move(middle), true);
  }

  absl::Status ReadParts() {
    // Only a damaged table makes scans that take more rounds.
    for (uint64_t idle = 0; !parts_.empty() || bundles_.size() > 0;) {
      while (!parts_.empty() && bundles_.size() < kLanes) StartParts();
      const uint64_t steps = bundles_.Round();
      RIF_RETURN_IF_ERROR(effort_.Spend(steps * reader_.steps()));
      for (const Bundle& bundle : bundles_.read()) Score(bundle);
      if (readings_.size() > 4 * bundles_.size() + 16 * kLanes) DropOldReadings();
      idle = bundles_.read().empty() ? idle + 1 : 0;
      if (idle / MoveShape::kLongestScan > longest_reading_) return DamagedIndex();
    }
    readings_.clear();
    return absl::OkStatus();
  }

  void StartParts() {
    const auto group = std::span(parts_).last(std::min(kGroup, parts_.size()));
    std::array<Cursor, kGroup> cursors;
    for (size_t i = 0; i < group.size(); ++i) cursors[i].position = group[i].rank;
    reader_.Enter({cursors.data(), group.size()});
    for (size_t i = 0; i < group.size(); ++i) {
      readings_.push_back({std::move(group[i]), 0, 0});
      ReadOn(cursors[i], readings_.back().part.depth);
    }
    parts_.resize(parts_.size() - group.size());
  }

  // Starts a bundle for the last of `readings_`. It first reads again the `behind` letters by which
  // the cursor is short of the part's depth.
  void ReadOn(Cursor cursor, uint32_t behind) {
    Reading& reading = readings_.back();
    reading.letters = std::min(reading.part.scorer.Lookahead(reading.letters), most_letters_);
    reading.steps = behind + reading.letters;
    longest_reading_ = std::max(longest_reading_, reading.steps);
    bundles_.Add(cursor, reading.part.size, reading.steps, reading.part.rank, readings_.size() - 1);
  }

  // Gives the letters that a bundle has read to a copy of its scorer.
  void Score(const Bundle& bundle) {
    Reading& reading = readings_.emplace_back(readings_[bundle.owner]);
    Part& part = reading.part;
    part.scorer.probe().steps += reading.steps * reader_.steps();
    const uint64_t symbols = index_.alphabet.size();
    const uint64_t mask = LowMask(symbol_bits_);
    Verdict verdict = Verdict::kAlive;
    for (uint32_t shift = reading.letters * symbol_bits_;
         shift > 0 && verdict == Verdict::kAlive;) {
      const uint64_t symbol = bundle.letters >> (shift -= symbol_bits_) & mask;
      verdict = part.scorer.Read(symbol < symbols ? symbol : kSeparator);
    }
    RIF_DCHECK(part.rank <= bundle.rank && bundle.rank + bundle.size <= part.rank + part.size);
    part.rank = bundle.rank;
    part.size = bundle.size;
    part.depth += reading.letters;
    if (GoesOn(verdict, part)) return ReadOn(bundle.cursor, 0);
    readings_.pop_back();
  }

  void DropOldReadings() {
    std::vector<Reading> needed;
    bundles_.ForEachOwner(
        [&](uint64_t& owner) { needed.push_back(readings_[std::exchange(owner, needed.size())]); });
    readings_ = std::move(needed);
  }

  // Bundles split at every row's end, even between equal suffixes. This joins those again.
  absl::Status JoinArrivals() {
    RIF_RETURN_IF_ERROR(SortWithCheckpoints(arrived_.begin(), arrived_.end(), effort_.execution(),
                                            [](const Part& left, const Part& right) {
                                              return std::tie(left.seed, left.rank) <
                                                     std::tie(right.seed, right.rank);
                                            }));
    effort_.Release(arrived_.size() * kHeldBytes);
    size_t joined = 0;
    for (Part& part : arrived_) {
      Part& last = arrived_[joined - (joined > 0)];
      if (joined > 0 && part.seed == last.seed && part.rank == last.rank + last.size &&
          part.scorer.hash() == last.scorer.hash()) {
        last.size += part.size;
      } else {
        std::swap(arrived_[joined++], part);
      }
    }
    arrived_.resize(joined);
    return absl::OkStatus();
  }

  const TextIndex& index_;
  const MoveTable& lf_;
  const ForwardReader& reader_;
  const unsigned symbol_bits_;
  const uint32_t most_letters_ = 64 / symbol_bits_;  // That a bundle can hold.
  uint32_t longest_reading_ = 0;
  Effort& effort_;
  std::vector<Part> crowds_;
  std::vector<Part> parts_;  // For bundles.
  BundleReader bundles_;
  std::vector<Reading> readings_;
  std::vector<Part> arrived_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_WALK_RIGHT_WALK_H_
