#include "core/input/queries/oligo_names.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "core/base/strings.h"

namespace rif {
namespace {

constexpr char kBetweenWords[] = " _-.:()[]/";

std::vector<absl::string_view> WordsOfName(std::string_view name) {
  return absl::StrSplit(ToAbsl(name), absl::ByAnyChar(kBetweenWords), absl::SkipEmpty());
}

// In lower case, without the number of a variant, as in "F2" or "alt1b", and without "primer".
std::string BareWord(absl::string_view word) {
  const std::string lower = absl::AsciiStrToLower(word);
  absl::string_view bare = absl::StripSuffix(absl::StripPrefix(lower, "primer"), "primer");
  const size_t number = bare.find_first_of("0123456789");
  const size_t rest = bare.find_first_not_of("0123456789", number);
  return std::string(rest < bare.size() - 1 ? bare : bare.substr(0, number));
}

Role RoleOfWord(absl::string_view word) {
  const std::string bare = BareWord(word);
  if (IsListed(bare, " f fw fwd for forward l left s sense ")) return Role::kForward;
  if (IsListed(bare, " r rv rev reverse right as antisense ")) return Role::kReverse;
  return IsListed(bare, " p pr prb probe ") ? Role::kProbe : Role::kUnknown;
}

// As in "N1F" and "mecAR". A gene such as ompF or ompR has no capital before its last letter.
bool EndsWithRole(std::string_view name) {
  if (name.size() < 3 || !absl::StrContains("FRP", name.back())) return false;
  const char before = name[name.size() - 2];
  return absl::ascii_isdigit(before) ||
         (absl::ascii_isupper(before) && absl::ascii_islower(name[name.size() - 3]));
}

}  // namespace

OligoName ParseOligoName(std::string_view name) {
  const std::vector<absl::string_view> words = WordsOfName(name);
  for (size_t at = words.size(); at-- > 0;) {
    if (RoleOfWord(words[at]) == Role::kUnknown) continue;
    std::string assay(name.data(), words[at].data());
    assay.resize(assay.find_last_not_of(kBetweenWords) + 1);
    for (size_t after = at + 1; after < words.size(); ++after) {
      const std::string bare = BareWord(words[after]);
      if (bare.empty() || IsListed(bare, " alt v ")) continue;
      (assay += assay.empty() ? "" : "_") += ToStd(words[after]);
    }
    return {RoleOfWord(words[at]), assay};
  }
  if (!EndsWithRole(name)) return {};
  return {RoleOfWord({&name.back(), 1}), std::string(name.substr(0, name.size() - 1))};
}

Role RoleOfHeader(std::string_view header) {
  const std::string lower = absl::AsciiStrToLower(ToAbsl(header));
  const std::vector<absl::string_view> words = WordsOfName(lower);
  const auto has = [&](const char* part) { return absl::StrContains(lower, part); };
  if (has("name") || std::ranges::count(words, "id") > 0) return Role::kName;
  if (has("compl")) return Role::kUnknown;  // A reverse complement is no reverse primer.
  if (has("forward") || has("reverse")) return has("forward") ? Role::kForward : Role::kReverse;
  if (const Role role = ParseOligoName(header).role; role != Role::kUnknown) return role;
  const auto is_header = [](absl::string_view word) { return IsHeaderWord(ToStd(word), true); };
  return std::ranges::any_of(words, is_header) ? Role::kSequence : Role::kUnknown;
}

bool IsHeaderWord(std::string_view cell, bool nucleotides) {
  const std::string word = absl::AsciiStrToLower(ToAbsl(cell));
  // In capitals these may be peptides.
  if (!nucleotides && std::ranges::none_of(cell, absl::ascii_islower) && word != "sequence" &&
      word != "name")
    return false;
  return word.starts_with("sequence") || word.starts_with("primer") ||
         IsListed(word,
                  " seq name pattern patterns query oligo probe peptide guide barcode kmer k-mer "
                  "motif dna rna cdna grna sgrna ");
}

}  // namespace rif
