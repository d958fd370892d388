#include "core/query/approximate/hits/aligner.h"

#include <algorithm>

namespace rif {
namespace {

constexpr AlignmentCost kMismatch = uint64_t{1} << 32;
constexpr AlignmentCost kGap = kMismatch + 1;

}  // namespace

Aligner::Aligner(const Probe& probe, bool backwards, uint32_t most_errors)
    : probe_(&probe),
      backwards_(backwards),
      begin_(backwards ? probe.exact_right : probe.exact_left),
      end_(probe.size() - (backwards ? probe.exact_left : probe.exact_right)),
      bound_((most_errors + 1) * kMismatch),
      costs_({0}) {
  Finish();
}

inline AlignmentCost Aligner::Substitution(uint32_t letter, uint64_t symbol) const {
  const ProbeLetter& own = probe_->letters[backwards_ ? probe_->size() - 1 - letter : letter];
  const AlignmentCost penalty = own.penalty == kForbidden ? kUnaligned : kMismatch;
  return penalty & (static_cast<uint64_t>(own.Matches(symbol)) - 1);
}

inline AlignmentCost Aligner::Omission(uint32_t letter) const {
  return letter >= begin_ && letter < end_ ? kGap : kUnaligned;
}

inline AlignmentCost Aligner::Addition(uint32_t letters) const {
  return letters >= begin_ && letters <= end_ ? kGap : kUnaligned;
}

size_t Aligner::Read(uint64_t symbol) {
  if (costs_.empty()) return 0;
  AlignmentCost from_before = kUnaligned;
  uint32_t letters = first_;
  for (AlignmentCost& cost : costs_) {
    const AlignmentCost old = cost;
    cost = std::min({old + Addition(letters), from_before, kUnaligned});
    if (letters < probe_->size())
      from_before = std::min(old + Substitution(letters, symbol), cost + Omission(letters));
    ++letters;
  }
  if (letters <= probe_->size() && from_before < bound_) costs_.push_back(from_before);
  Finish();
  return costs_.size();
}

// If the costs rise by a gap a letter on both sides of the lowest, a match there keeps them so.
size_t Aligner::Skip(std::string_view text, const Alphabet& alphabet) {
  const size_t lowest = costs_.size() / 2;
  for (size_t i = 0; i < costs_.size(); ++i) {
    if (costs_[i] != costs_[lowest] + (std::max(i, lowest) - std::min(i, lowest)) * kGap) return 0;
  }
  if (costs_.size() % 2 == 0 || first_ < begin_ || costs_[0] + kMismatch < bound_) return 0;
  const uint32_t before = first_;
  for (size_t read = 0; read < text.size() && first_ + costs_.size() < end_; ++read, ++first_) {
    if (Substitution(first_ + lowest,
                     alphabet.SymbolOf(text[backwards_ ? text.size() - 1 - read : read])) != 0)
      break;
  }
  return first_ - before;
}

// Adds the costs that omissions reach, and drops those past the bound from both ends.
void Aligner::Finish() {
  for (uint32_t letter = first_ + costs_.size() - 1; costs_.back() + Omission(letter) < bound_;
       ++letter)
    costs_.push_back(costs_.back() + kGap);
  while (!costs_.empty() && costs_.back() >= bound_) costs_.pop_back();
  const auto kept = std::ranges::find_if(costs_, [&](AlignmentCost cost) { return cost < bound_; });
  first_ += kept - costs_.begin();
  costs_.erase(costs_.begin(), kept);
}

bool Aligner::CouldBeat(AlignmentCost cost) const {
  for (size_t i = 0; i < costs_.size() && first_ + i < probe_->size(); ++i) {
    if (costs_[i] < cost) return true;
  }
  return false;
}

}  // namespace rif
