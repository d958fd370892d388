#include "client/query_verbs/pattern_warnings.h"

#include <algorithm>
#include <array>
#include <functional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "core/base/nucleotides.h"
#include "core/base/strings.h"

namespace rif {
namespace {

constexpr absl::string_view kAmbiguous = "RYSWKMBDHVN";

}  // namespace

PatternWarnings::Letters::Letters(const v1::Origin& origin, bool codes) : origin(origin) {
  for (const char letter : origin.letters()) {
    const bool literal = !origin.nucleotides() || !absl::StrContains(kAmbiguous, letter);
    for (const uint8_t byte : {letter, absl::ascii_tolower(letter)}) {
      plain_if_absent[byte] = literal;
      plain_if_found[byte] = literal || letter == 'N';
    }
  }
  for (int byte = 0; codes && byte < 128; ++byte) {
    if (BasesOf(absl::ascii_toupper(byte)) != 0)
      plain_if_absent[byte] = plain_if_found[byte] = true;
  }
}

void PatternWarnings::Explain(const Letters& letters, const Queries& queries, size_t item,
                              bool found) {
  const v1::Origin& origin = letters.origin;
  if (queries.IsEmptyRead(item) || (warned_of_letter_ && origin.nucleotides())) return;
  const auto& plain = found ? letters.plain_if_found : letters.plain_if_absent;
  const std::string& pattern = queries.Pattern(item);
  const auto odd =
      std::ranges::find_if(pattern, [&](char byte) { return !plain[static_cast<uint8_t>(byte)]; });
  // Bases are all letters of proteins too.
  if (odd == pattern.end() && (found || origin.nucleotides())) return;
  if (CheckProtein(origin, {queries.Name(item), pattern}) || odd == pattern.end()) return;
  const char letter = absl::ascii_toupper(*odd);
  const bool lacking = !absl::StrContains(origin.letters(), letter);
  // Its complement has matched.
  if ((found && lacking && !absl::StrContains(kAmbiguous, letter) && allowance_.errors == 0) ||
      warned_of_letter_.exchange(true))
    return;
  const bool code = origin.nucleotides() &&
                    (absl::StrContains(kAmbiguous, letter) || absl::StrContains("UTI", letter));
  caller_.note(absl::StrCat("warning: ", Quote(queries.Name(item)), " has ", Quote({&*odd, 1}),
                            lacking && allowance_.errors > 0
                                ? ", which the index lacks, so it counts as an error"
                            : lacking && !found ? ", which the index lacks, so it cannot match"
                                                : ", which matches only itself",
                            code ? "; --iupac takes such letters for the bases that they stand for"
                                 : "; the index has " + Quote(origin.letters())));
}

bool PatternWarnings::CheckProtein(const v1::Origin& origin, const NamedPattern& query) {
  constexpr size_t kShortestDna = 15;  // A shorter peptide may have only A, C, G, N and T.
  const bool differ = HoldsProteins(origin) ? query.pattern.size() >= kShortestDna &&
                                                  query.pattern.find_first_not_of("ACGTUNacgtun") ==
                                                      std::string_view::npos
                                            : LooksLikeProtein(query.pattern);
  if (!differ || warned_of_protein_.exchange(true)) return differ;
  caller_.note(absl::StrCat("warning: ", Quote(query.name),
                            HoldsProteins(origin)
                                ? " looks like nucleotides, and the index holds proteins"
                                : " looks like a protein, and the index holds nucleotides",
                            "; rif does not translate"));
  return true;
}

void PatternWarnings::CheckMolecule(const v1::Origin& origin, const NamedPattern& query) {
  constexpr size_t kLookedAt = 1000;
  const std::string_view start = query.pattern.substr(0, kLookedAt);
  if (origin.letters().empty() || CheckProtein(origin, {query.name, start})) return;
  const bool is_rna = absl::StrContains(origin.letters(), 'U');
  if (!origin.nucleotides() || is_rna == absl::StrContains(origin.letters(), 'T')) return;
  const char* foreign = is_rna ? "Tt" : "Uu";
  if ((start.find(foreign[0]) == std::string_view::npos &&
       start.find(foreign[1]) == std::string_view::npos) ||
      warned_of_letter_.exchange(true))
    return;
  caller_.note(absl::StrCat("warning: ", Quote(query.name),
                            is_rna ? " has T, and the index U" : " has U, and the index T",
                            "; they do not match each other"));
}

void PatternWarnings::WarnOfShort(const NamedPattern& query) {
  if (query.pattern.empty() || allowance_.has_exact_end || warned_of_short_.exchange(true)) return;
  caller_.note(absl::StrCat("warning: ", Quote(query.name.empty() ? query.pattern : query.name),
                            " has no more letters than the ", allowance_.errors,
                            " errors that are allowed, so it matches everywhere"));
}

bool HoldsProteins(const v1::Origin& origin) {
  const std::string& letters = origin.letters();
  return std::ranges::count_if(letters, std::not_fn(IsNucleotide)) > 2 ||
         absl::StrContains(letters, 'E');
}

}  // namespace rif
