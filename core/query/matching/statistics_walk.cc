#include "core/query/matching/statistics_walk.h"

#include <array>
#include <utility>

#include "core/base/hash_map.h"
#include "core/base/status_macros.h"
#include "core/schedule/dispatch.h"
#include "core/schedule/interleave.h"
#include "core/schedule/slices.h"

namespace rif {
namespace {

struct BestSuffix {
  MoveTable::Cursor cursor;  // Of LF.
  uint64_t position;
  uint64_t length;  // Shared with the query.
};

// A part of a query, to be read from `end` down to `begin`.
struct MatchTask {
  const char* begin;
  const char* end;
  uint64_t output;   // The entry of `begin`.
  BestSuffix state;  // At `end` before the task has run, and at `begin` after.
};

// How far the comparison of a suffix with the query has got.
struct Comparison {
  MoveTable::Cursor cursor;  // Of psi.
  uint64_t matched;
  bool ended;  // At a mismatch.
};

template <typename Instructions>
class MatchWalker {
 public:
  enum class Stage { kExtend, kFetchRows, kFindRows, kCompare, kSeekSample, kReadSample };

  struct Candidate {
    MoveTable::Cursor start;  // Of LF; its row is null if there is no such suffix.
    Comparison comparison;
  };

  struct Lane {
    BestSuffix best;
    const char* next;  // The offset that `best` is for.
    MatchTask* task;
    Stage stage;
    // While the new best suffix's position is sought.
    const SaSamples* samples;
    MoveTable::Cursor seeker;
    uint64_t sought;                      // Steps so far.
    std::array<Candidate, 2> candidates;  // Above and below.
  };

  MatchWalker(const TextIndex& index, std::span<MatchTask> tasks, LongestMatches& matches)
      : index_(index), lf_(index.lf), psi_(index.psi), tasks_(tasks), matches_(matches) {}

  uint64_t Sweep(size_t begin, size_t end) const { return LowMask(end - begin); }
  void Copy(size_t from, size_t to) { lanes_[to] = lanes_[from]; }

  bool Start(size_t number) {
    if (started_ == tasks_.size()) return false;
    Lane& lane = lanes_[number];
    lane.task = &tasks_[started_++];
    lane.best = lane.task->state;
    lane.next = lane.task->end;
    lane.stage = Stage::kExtend;
    return true;
  }

  bool Step(size_t number) {
    Lane& lane = lanes_[number];
    if (lane.stage == Stage::kExtend) return Extend(lane);
    if (lane.stage == Stage::kCompare) {
      const bool above_goes_on = Compare(lane, lane.candidates[0]);
      return Compare(lane, lane.candidates[1]) || above_goes_on || Jump(lane);
    }
    if (lane.stage > Stage::kCompare) return SeekSample(lane);
    for (Candidate& candidate : lane.candidates) {
      if (candidate.start.row == nullptr) continue;
      MoveTable::Cursor& cursor = candidate.comparison.cursor;
      if (lane.stage == Stage::kFetchRows) {
        psi_.PrefetchBucket(cursor.position);
      } else {
        cursor = psi_.Find(cursor.position);
      }
    }
    lane.stage = lane.stage == Stage::kFetchRows ? Stage::kFindRows : Stage::kCompare;
    return true;
  }

 private:
  // Comparisons that get this far are remembered: periodic text asks for the same ones again.
  static constexpr uint64_t kRememberedFrom = 32;

  bool Extend(Lane& lane) {
    const uint64_t symbol = index_.alphabet.SymbolOf(lane.next[-1]);
    const MoveTable::Cursor cursor = lane.best.cursor = lf_.Settle(lane.best.cursor);
    if (lf_.Symbol(cursor.row) == symbol) return Advance(lane);

    const MoveTable::Row above = index_.finder.Previous<Instructions>(cursor.row, symbol);
    const MoveTable::Row below =
        index_.finder.Next<Instructions>(cursor.row, lf_.RowAt(lf_.shape().rows - 1), symbol);
    if (above == nullptr && below == nullptr) {
      lane.best.length = 0;
      // It will be settled again, which in a damaged table could take it ever further.
      lane.best.cursor.row = std::min(cursor.row, lf_.RowAt(lf_.shape().rows - 1));
      return Record(lane);
    }
    lane.candidates[0].start = above == nullptr ? MoveTable::Cursor{} : lf_.Last(above);
    lane.candidates[1].start = below == nullptr ? MoveTable::Cursor{} : lf_.First(below);
    for (Candidate& candidate : lane.candidates) {
      candidate.comparison = {{}, 0, candidate.start.row == nullptr};
      if (candidate.start.row == nullptr) continue;
      const uint64_t rank = candidate.comparison.cursor.position = lf_.PositionOf(candidate.start);
      psi_.PrefetchDirectory(rank);
    }
    lane.stage = Stage::kFetchRows;
    return true;
  }

  // Compares one more symbol; false if there is none to compare.
  bool Compare(const Lane& lane, Candidate& candidate) {
    Comparison& comparison = candidate.comparison;
    if (comparison.ended || comparison.matched >= lane.best.length) return false;
    const MoveTable::Cursor cursor = psi_.Settle(comparison.cursor);
    comparison.ended =
        psi_.Symbol(cursor.row) != index_.alphabet.SymbolOf(lane.next[comparison.matched]);
    if (comparison.ended) return false;
    comparison.cursor = psi_.Move(cursor);
    psi_.Prefetch(comparison.cursor.row);
    if (++comparison.matched == kRememberedFrom) [[unlikely]]
      Recall(lane, candidate);
    return true;
  }

  // The query agrees with the best suffix as far as it is compared, so a comparison depends on the
  // two suffixes alone, and a longer one can resume from a shorter.
  std::pair<uint64_t, uint64_t> KeyOf(const Lane& lane, const Candidate& candidate) const {
    return {lf_.Encode(lane.best.cursor), lf_.Encode(candidate.start)};
  }
  __attribute__((noinline)) void Recall(const Lane& lane, Candidate& candidate) const {
    const auto known = remembered_.find(KeyOf(lane, candidate));
    if (known != remembered_.end()) candidate.comparison = known->second;
  }
  __attribute__((noinline)) void Remember(const Lane& lane, const Candidate& candidate) {
    constexpr size_t kMostRemembered = 1 << 18;
    if (remembered_.size() == kMostRemembered) remembered_.clear();
    remembered_[KeyOf(lane, candidate)] = candidate.comparison;
  }

  bool Jump(Lane& lane) {
    for (Candidate& candidate : lane.candidates) {
      if (candidate.comparison.matched > 4 * kRememberedFrom) Remember(lane, candidate);
      candidate.comparison.matched = std::min(candidate.comparison.matched, lane.best.length);
    }
    const auto& [above, below] = lane.candidates;
    const bool take_above =
        below.start.row == nullptr || above.comparison.matched > below.comparison.matched;
    const Candidate& chosen = take_above ? above : below;
    lane.best = {chosen.start, 0, chosen.comparison.matched};
    lane.stage = matches_.positions.empty() ? Stage::kExtend : Stage::kSeekSample;
    if (lane.stage == Stage::kExtend) return Advance(lane);
    lane.samples = take_above ? &index_.last_samples : &index_.first_samples;
    lane.seeker = chosen.start;
    lane.sought = 0;
    return SeekSample(lane);
  }

  // A step of SaSamples::Locate.
  bool SeekSample(Lane& lane) {
    const SaSamples& samples = *lane.samples;
    if (lane.stage == Stage::kReadSample) {
      lane.best.position = samples.values()[lane.seeker.position] + lane.sought;
      lane.stage = Stage::kExtend;
      return Advance(lane);
    }
    const MoveTable::Cursor settled = lf_.Settle(lane.seeker);
    if (samples.IsAt(lf_, settled) || lane.sought == samples.distance()) {
      samples.values().Prefetch(lane.seeker.position = samples.EntryOf(lf_.NumberOf(settled.row)));
      lane.stage = Stage::kReadSample;
      return true;
    }
    ++lane.sought;
    lane.seeker = lf_.Move(settled);
    lf_.Prefetch(lane.seeker.row - lf_.stride());
    samples.PrefetchMark(lf_.NumberOf(lane.seeker.row));
    return true;
  }

  bool Advance(Lane& lane) {
    lane.best = {lf_.Move(lane.best.cursor), lane.best.position - 1, lane.best.length + 1};
    lf_.Prefetch(lane.best.cursor.row);
    return Record(lane);
  }

  bool Record(Lane& lane) {
    MatchTask& task = *lane.task;
    const uint64_t entry = task.output + (--lane.next - task.begin);
    matches_.lengths[entry] = lane.best.length;
    if (!matches_.positions.empty()) matches_.positions[entry] = lane.best.position;
    if (lane.next != task.begin) return true;
    task.state = lane.best;
    return false;
  }

  const TextIndex& index_;
  const MoveTable lf_;
  const MoveTable psi_;
  const std::span<MatchTask> tasks_;
  LongestMatches& matches_;
  size_t started_ = 0;
  std::array<Lane, kLanes> lanes_;
  HashMap<std::pair<uint64_t, uint64_t>, Comparison> remembered_;
};

absl::Status RunMatchTasks(const TextIndex& index, std::span<MatchTask> tasks,
                           LongestMatches& matches, const Execution& execution) {
  return ForEachSlice(tasks.size(), 32, tasks.size(), execution, [&](size_t begin, size_t end) {
    return Dispatch([&]<typename Instructions>(Instructions) {
      MatchWalker<Instructions> walker(index, tasks.subspan(begin, end - begin), matches);
      return Interleave(walker, kNoLimit, execution);
    });
  });
}

}  // namespace

absl::StatusOr<LongestMatches> FindLongestMatches(const TextIndex& index, Patterns queries,
                                                  bool with_positions, const Execution& execution) {
  // A long query is cut into pieces, so that it too can overlap its cache misses.
  constexpr size_t kPiece = 4096;
  const BestSuffix nothing_read = {index.lf.First(index.lf.RowAt(0)), index.size() - 1, 0};
  std::vector<MatchTask> pieces;
  std::vector<size_t> cut_pieces;
  uint64_t entries = 0;
  for (const std::string_view query : queries) {
    for (size_t begin = 0; begin < query.size(); begin += kPiece) {
      const size_t end = std::min(query.size(), begin + kPiece);
      if (end < query.size()) cut_pieces.push_back(pieces.size());
      pieces.push_back({query.data() + begin, query.data() + end, entries + begin, nothing_read});
    }
    entries += query.size();
  }
  LongestMatches matches;
  RIF_RETURN_IF_ERROR(GrowWithCheckpoints(matches.lengths, entries, execution));
  RIF_RETURN_IF_ERROR(
      GrowWithCheckpoints(matches.positions, with_positions ? entries : 0, execution));
  RIF_RETURN_IF_ERROR(RunMatchTasks(index, pieces, matches, execution));

  // Matches that reach a cut may be longer. Read them again, from the state beyond the cut.
  std::vector<MatchTask> repairs;
  for (auto number = cut_pieces.rbegin(); number != cut_pieces.rend(); ++number) {
    if (*number % 64 == 63) RIF_RETURN_IF_ERROR(Checkpoint(execution));
    const MatchTask& piece = pieces[*number];
    size_t reaching = 0;
    while (reaching < kPiece && matches.lengths[piece.output + kPiece - 1 - reaching] > reaching) {
      ++reaching;
    }
    if (reaching == 0) continue;
    if (repairs.empty() || repairs.back().output != piece.output + kPiece) {
      repairs.push_back({piece.end, piece.end, piece.output + kPiece, pieces[*number + 1].state});
    }
    repairs.back().begin -= reaching;
    repairs.back().output -= reaching;
  }
  RIF_RETURN_IF_ERROR(RunMatchTasks(index, repairs, matches, execution));
  return matches;
}

}  // namespace rif
