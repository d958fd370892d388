#include "core/query/approximate/plan/plan.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "core/base/check.h"

namespace rif {
namespace {

// An outline has a byte for each letter of a probe: how many symbols it matches, and this.
constexpr uint8_t kExactLetter = 0x80;

// Estimates the steps of a plan, in text whose letters are random. It takes the text for as many
// distinct places, or *loci*, as the index has rows, each with the same number of copies. Letter by
// letter it follows the share of all strings that a search has not given up, and charges a step for
// each of those that occurs.
class CostModel {
 public:
  CostModel(const TextIndex& index, const Probe& probe, std::string_view outline)
      : outline_(outline),
        errors_(probe.errors),
        edits_(probe.edits),
        k_(index.kmers.k()),
        // A large alphabet is that of language, whose letters tell about as much as bases do.
        letters_(index.kmers.base() > 25 ? 4 : std::max<double>(index.kmers.base(), 2)),
        loci_(static_cast<double>(index.lf.shape().rows)),
        copies_(static_cast<double>(index.size()) / loci_),
        forward_step_(index.features.matching ? 1 : kSlowForwardStep) {}

  // How much a letter narrows a range down.
  double BitsOf(size_t letter) const { return std::log2(letters_ / Members(letter)); }
  // What a piece needs, to occur nowhere by chance.
  double EnoughBits(uint32_t budget) const { return std::log2(loci_) + 2 + 5.0 * budget; }

  double CostOf(const Plan& plan) const {
    double cost = 0;
    for (size_t i = 0; i < plan.size(); ++i) cost += CostOfSearch(plan, i);
    return cost;
  }

 private:
  static constexpr double kSlowForwardStep = 100;
  static constexpr uint32_t kMostErrors = 31;  // More are taken for this many.
  static constexpr double kNegligible = 0.02;

  // The share of all strings that have each number of errors.
  struct Survivors {
    std::array<double, kMostErrors + 1> share = {1};
    double total = 1;
  };

  double Members(size_t letter) const {
    return std::clamp<double>(outline_[letter] & (kExactLetter - 1), 1, letters_);
  }

  void Read(Survivors& survivors, size_t letter, uint32_t limit) const {
    const double match = Members(letter) / letters_;
    const double error =
        (outline_[letter] & kExactLetter) != 0 && !edits_ ? 0 : (1 - match) * (edits_ ? 2.2 : 1);
    double total = 0;
    for (uint32_t errors = std::min(limit, kMostErrors); errors > 0; --errors)
      total += survivors.share[errors] =
          survivors.share[errors] * match + survivors.share[errors - 1] * error;
    // With edits the sum is of alignments, of which a string may have many.
    survivors.total = std::min(total + (survivors.share[0] *= match), survivors.total);
  }

  double CostOfSearch(const Plan& plan, size_t number) const {
    const Piece& piece = plan[number];
    const bool leftwards_only = piece.end == outline_.size();
    const uint32_t length = piece.end - piece.begin;
    const bool from_table = leftwards_only || length >= k_ + edits_ * piece.budget;
    Survivors survivors;
    const auto loci = [&] { return survivors.total * loci_; };
    double cost = 0;
    double strings = 1;
    for (uint32_t depth = 1; depth <= length && loci() > kNegligible; ++depth) {
      Read(survivors, piece.end - depth, piece.budget);
      strings = std::min(strings * letters_, loci_);
      cost += survivors.total * strings * StepCost(strings, from_table && depth < k_);
    }
    if (!leftwards_only) {
      // The piece is read again, for chance occurrences and for the true one. Each rare variant
      // among many copies splits that one's range.
      cost += forward_step_ * length * (1.25 * loci() + 2 * (1 + copies_ * length / 1000));
      // With edits, a true occurrence is read to the end before it is left to a later piece.
      if (edits_)
        cost += (forward_step_ + wide_) * static_cast<double>(outline_.size() - piece.end);
      size_t next = number + 1;
      for (uint32_t letter = piece.end; letter < outline_.size() && loci() > kNegligible;
           ++letter) {
        if (next < plan.size() && letter == plan[next].end) ++next;
        cost += 2 * forward_step_ * (1 + wide_) * loci();
        Read(survivors, letter, errors_ - (next < plan.size() ? plan[next].later : 0));
        strings = std::min(strings * letters_, loci_);
      }
    }
    for (uint32_t letter = piece.begin, depth = length + 1; letter-- > 0 && loci() > kNegligible;
         ++depth) {
      Read(survivors, letter, errors_);
      strings = std::min(strings * letters_, loci_);
      cost += survivors.total * strings * StepCost(strings, leftwards_only && depth < k_);
    }
    return cost;
  }

  // While there are few strings, each has a range of many rows.
  double StepCost(double strings, bool spared_by_table) const {
    return spared_by_table ? 0.5 : strings < loci_ ? 4.5 : 2.5;
  }

  const std::string_view outline_;
  const uint32_t errors_;
  const bool edits_;
  const uint32_t k_;
  const double letters_;
  const double loci_;
  const double copies_;
  const double forward_step_;
  const double wide_ = errors_ / double{kMostErrors};  // For the errors that are not followed.
};

// Tries a few ways to share out the errors, cuts the probe to suit each, and moves the cuts while
// that lowers the cost.
class PlanSearch {
 public:
  PlanSearch(const TextIndex& index, const Probe& probe, std::string_view outline)
      : model_(index, probe, outline),
        outline_(outline),
        length_(outline.size()),
        errors_(probe.errors) {}

  Plan Run() {
    Consider({{0, length_, errors_}});
    ConsiderExactEnds();
    constexpr uint32_t kLargestBudget = 4;
    for (uint32_t last = 0; last <= std::min(errors_, kLargestBudget); ++last) {
      for (uint32_t others = last - std::min(last, 2U); others <= last; ++others) {
        if (others == last || (last < errors_ && others + 1 <= errors_ - last))
          Improve(Cut(last, others));
      }
    }
    RIF_DCHECK(!best_.empty() && std::ranges::is_sorted(best_, {}, &Piece::begin));
    return best_;
  }

 private:
  double Consider(const Plan& plan) {
    const double cost = model_.CostOf(plan);
    if (best_.empty() || cost < best_cost_) {
      best_ = plan;
      best_cost_ = cost;
    }
    return cost;
  }

  // An end that must be exact is a plan by itself, since no match has an error there.
  void ConsiderExactEnds() {
    const auto inexact = [](char letter) { return (letter & kExactLetter) == 0; };
    const uint32_t left = std::ranges::find_if(outline_, inexact) - outline_.begin();
    const uint32_t right =
        std::find_if(outline_.rbegin(), outline_.rend(), inexact) - outline_.rbegin();
    if (left > 0) Consider({{0, left, 0}});
    if (right > 0) Consider({{length_ - right, length_, 0}});
  }

  // Makes each piece just long enough to be rare with its budget, or shortens all alike if the
  // probe is too short for that. They lie as far right as they can, since reading leftwards is
  // cheaper.
  Plan Cut(uint32_t last_budget, uint32_t other_budgets) const {
    Plan plan;
    double wanted = 0;
    for (uint32_t later = 0; later <= errors_; later += plan.back().budget + 1) {
      plan.push_back(
          {0, 0, std::min(later == 0 ? last_budget : other_budgets, errors_ - later), later});
      wanted += model_.EnoughBits(plan.back().budget);
    }
    uint32_t letter = length_;
    while (letter > 0 && model_.BitsOf(letter - 1) == 0) --letter;
    double available = 0;
    for (uint32_t i = letter; i-- > 0 && available < wanted;) available += model_.BitsOf(i);
    double owed = 0;
    for (Piece& piece : plan) {
      piece.end = letter;
      owed += model_.EnoughBits(piece.budget) * std::min(available / wanted, 1.0);
      while (letter > 0 && owed > model_.BitsOf(letter - 1) / 2) owed -= model_.BitsOf(--letter);
      piece.begin = letter;
    }
    std::ranges::reverse(plan);
    return plan;
  }

  bool IsValid(const Plan& plan) const {
    return std::ranges::all_of(plan, [&](const Piece& piece) {
      return piece.begin < piece.end && piece.end - piece.begin > piece.budget &&
             piece.end <= length_;
    });
  }

  // Moves one cut at a time by a letter, while that helps.
  void Improve(Plan plan) {
    constexpr size_t kMostPieces = 4;
    constexpr int kMostPasses = 8;
    if (!IsValid(plan)) return;
    double cost = Consider(plan);
    if (plan.size() > kMostPieces || cost > 30 * best_cost_) return;
    for (int pass = 0; pass < kMostPasses; ++pass) {
      const double before = cost;
      for (size_t cut = 0; cut <= plan.size(); ++cut) {
        for (const int step : {-1, 1}) {
          Plan moved = plan;
          if (cut < plan.size()) moved[cut].begin += step;
          if (cut > 0) moved[cut - 1].end += step;
          const double moved_cost = IsValid(moved) ? Consider(moved) : cost;
          if (moved_cost >= cost) continue;
          plan = std::move(moved);
          cost = moved_cost;
        }
      }
      if (cost == before) return;
    }
  }

  const CostModel model_;
  const std::string_view outline_;
  const uint32_t length_;
  const uint32_t errors_;
  Plan best_;
  double best_cost_ = 0;
};

}  // namespace

Plan Planner::PlanFor(const Probe& probe) {
  constexpr size_t kMostPlans = 256;
  // Reads of about one length share a plan, which leaves their first few letters out.
  const uint32_t left_out =
      probe.size() < 64 ? 0 : probe.size() % (std::bit_floor(probe.size()) / 8);
  std::pair<uint32_t, std::string> key(probe.errors, std::string(probe.size() - left_out, 1));
  for (size_t i = 0; i < key.second.size(); ++i) {
    const ProbeLetter& letter = probe.letters[left_out + i];
    if (letter.several) key.second[i] = static_cast<char>(std::max<int>(letter.set->common, 1));
    if (letter.penalty == kForbidden) key.second[i] |= static_cast<char>(kExactLetter);
  }
  Plan plan;
  {
    const MutexLock lock(mutex_);
    if (const auto known = plans_.find(key); known != plans_.end()) plan = known->second;
  }
  if (plan.empty()) {
    plan = PlanSearch(index_, probe, key.second).Run();
    const MutexLock lock(mutex_);
    if (plans_.size() == kMostPlans) plans_.clear();
    plans_.emplace(std::move(key), plan);
  }
  for (Piece& piece : plan) {
    piece.begin += left_out;
    piece.end += left_out;
  }
  return plan;
}

}  // namespace rif
