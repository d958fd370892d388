#include "core/query/approximate/walk/piece_walk.h"

#include <algorithm>
#include <vector>

#include "core/query/approximate/score/edit_scorer.h"
#include "core/query/approximate/score/mismatch_scorer.h"
#include "core/query/approximate/walk/left_walk.h"
#include "core/query/approximate/walk/right_walk.h"
#include "core/schedule/dispatch.h"

namespace rif {
namespace {

template <typename Scorer>
class PieceWalk {
 public:
  PieceWalk(const TextIndex& index, const ForwardReader& reader, Effort& effort,
            absl::FunctionRef<void(const Sighting&)> found)
      : effort_(effort), found_(found), left_(index, Done{this}), right_(index, reader, effort) {}

  absl::Status Run(std::span<const PieceSearch> searches) {
    for (const PieceSearch& search : searches) {
      RIF_RETURN_IF_ERROR(left_.Start(search, [&] { return WalkUntil(kLanes); }));
      if (left_.size() > 3 * kLanes) RIF_RETURN_IF_ERROR(WalkUntil(2 * kLanes));
    }
    return WalkUntil(0);
  }

 private:
  using Leftward = typename Scorer::Leftward;

  struct Done {
    void operator()(Branch<Leftward>& branch) const {
      if (branch.scorer.IsSeed()) return walk->seeds_.push_back(std::move(branch));
      walk->found_({&branch.scorer.probe(), branch.first, branch.last, branch.scorer.extent()});
    }
    PieceWalk* walk;
  };

  __attribute__((noinline)) absl::Status WalkUntil(size_t strings_left) {
    constexpr size_t kSeedsTogether = 1024;
    return Dispatch([&]<typename Instructions>(Instructions) {
      do {
        RIF_RETURN_IF_ERROR(effort_.Spend(left_.template Round<Instructions>()));
        if (seeds_.size() >= kSeedsTogether || left_.size() + strings_left == 0)
          RIF_RETURN_IF_ERROR(ExtendSeeds());
      } while (left_.size() > strings_left);
      return absl::OkStatus();
    });
  }

  // Dispatch would otherwise compile all of this again for each instruction set.
  __attribute__((noinline)) absl::Status ExtendSeeds() {
    absl::Status status = right_.Extend(seeds_, [&](MoveTable::Cursor first, MoveTable::Cursor last,
                                                    const Leftward& seed, const auto& right) {
      Branch<Leftward> branch = {first, last, seed};
      const Verdict verdict = branch.scorer.Resume(right);
      if (verdict == Verdict::kAlive)
        left_.Add(std::move(branch));
      else if (verdict == Verdict::kDone)
        Done{this}(branch);
    });
    seeds_.clear();
    return status;
  }

  Effort& effort_;
  const absl::FunctionRef<void(const Sighting&)> found_;
  LeftWalk<Leftward, Done> left_;
  RightWalk<Scorer> right_;
  std::vector<Branch<Leftward>> seeds_;
};

template <typename Scorer>
absl::Status WalkWith(const TextIndex& index, const ForwardReader& reader,
                      std::span<const PieceSearch> searches, Effort& effort,
                      absl::FunctionRef<void(const Sighting&)> found) {
  if (searches.empty()) return absl::OkStatus();
  return PieceWalk<Scorer>(index, reader, effort, found).Run(searches);
}

}  // namespace

absl::Status WalkPieces(const TextIndex& index, const ForwardReader& reader, Planner& planner,
                        std::span<Probe> probes, Effort& effort,
                        absl::FunctionRef<void(const Sighting&)> found) {
  std::vector<Plan> plans;
  plans.reserve(probes.size());
  std::vector<PieceSearch> with_mismatches;
  std::vector<PieceSearch> with_few_edits;
  std::vector<PieceSearch> with_many_edits;
  for (Probe& probe : probes) {
    // Each letter that the text lacks is an error, wherever the probe lies.
    const auto is_lacking = [](const ProbeLetter& letter) {
      return letter.symbol == Alphabet::kAbsent;
    };
    if (std::ranges::count_if(probe.letters, is_lacking) > probe.errors) continue;
    auto& searches = !probe.edits                                     ? with_mismatches
                     : probe.errors <= EditBand<false>::kNarrowMargin ? with_few_edits
                                                                      : with_many_edits;
    const Plan& plan = plans.emplace_back(planner.PlanFor(probe));
    for (const Piece& piece : plan) searches.push_back({&probe, &piece, &plan.back()});
    RIF_RETURN_IF_ERROR(effort.Spend(probe.size()));
  }
  RIF_RETURN_IF_ERROR(WalkWith<MismatchScorer>(index, reader, with_mismatches, effort, found));
  RIF_RETURN_IF_ERROR(WalkWith<EditScorer<false>>(index, reader, with_few_edits, effort, found));
  RIF_RETURN_IF_ERROR(WalkWith<EditScorer<true>>(index, reader, with_many_edits, effort, found));
  return effort.Check();
}

}  // namespace rif
