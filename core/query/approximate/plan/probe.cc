#include "core/query/approximate/plan/probe.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "core/base/nucleotides.h"

namespace rif {

bool LetterSets::Matches(char byte, char letter) const {
  if (index_.alphabet.SymbolOf(byte) == index_.alphabet.SymbolOf(letter) &&
      index_.alphabet.SymbolOf(byte) != Alphabet::kAbsent)
    return true;
  const char upper = absl::ascii_toupper(byte);
  // An index of nucleotides, the only kind with strands or codes, ignores case by itself.
  if (tolerance_.ignore_case || tolerance_.iupac || reverse_) {
    if (upper == absl::ascii_toupper(letter)) return true;
  }
  return tolerance_.iupac && BasesOf(letter) != 0 && (BasesOf(letter) & ~BasesOf(upper)) == 0;
}

std::unique_ptr<LetterSet> LetterSets::Make(char byte) const {
  auto set = std::make_unique<LetterSet>();
  set->byte = reverse_ ? '\0' : byte;
  for (const char letter : index_.alphabet.letters()) {
    const auto pairs_with = [&](char partner_of_a) {
      char complement = letter;
      ReverseComplement({&complement, 1}, partner_of_a);
      return Matches(byte, complement);
    };
    if (!(reverse_ ? std::ranges::any_of(index_.alphabet.PartnersOfA(), pairs_with)
                   : Matches(byte, letter)))
      continue;
    const uint64_t symbol = index_.alphabet.SymbolOf(letter);
    if (set->members.empty()) set->byte = letter;
    set->symbols[symbol] = true;
    set->members.push_back(symbol);
    const bool common = index_.kmers.DigitOf(letter) < index_.kmers.base();
    set->common += common;
    set->has_rare |= !common;
  }
  return set;
}

MatchBits::MatchBits(std::span<const ProbeLetter> letters, bool backwards, uint64_t symbols,
                     uint32_t margin)
    : stride_((letters.size() + 3 * uint64_t{margin}) / 8 + 24), bytes_(symbols * stride_) {
  for (size_t i = 0; i < letters.size(); ++i) {
    const size_t bit = margin + (backwards ? letters.size() - 1 - i : i);
    for (const uint16_t symbol : letters[i].set->members)
      bytes_[symbol * stride_ + bit / 8] |= 1 << bit % 8;
  }
}

Probe::Probe(std::string_view text, uint32_t pattern, LetterSets& sets, const Tolerance& tolerance,
             uint64_t symbols)
    : pattern(pattern),
      reverse(sets.reverse()),
      errors(tolerance.errors()),
      letters(text.size()),
      bytes(text) {
  const uint32_t length = text.size();
  exact_left = std::min(reverse ? tolerance.exact_end : tolerance.exact_start, length);
  exact_right = std::min(reverse ? tolerance.exact_start : tolerance.exact_end, length);
  if (exact_left + exact_right > length) errors = 0;
  // Only between two exact ends can a hit have more errors than the pattern has letters.
  if (tolerance.edits == 0 || exact_left == 0 || exact_right == 0)
    errors = std::min(errors, length - std::max(exact_left, exact_right));
  edits = tolerance.edits > 0 && errors > 0;
  for (uint32_t i = 0; i < length; ++i) {
    const LetterSet& set = sets.Of(text[reverse ? length - 1 - i : i]);
    const bool exact = i < exact_left || i >= length - exact_right;
    letters[i] = {&set, exact ? kForbidden : 1,
                  set.members.empty() ? Alphabet::kAbsent : set.members[0], set.members.size() > 1};
    bytes[i] = set.byte;
  }
  if (!edits) return;
  leftwards = MatchBits(letters, true, symbols, errors);
  rightwards = MatchBits(letters, false, symbols, errors);
}

}  // namespace rif
