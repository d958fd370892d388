#include "client/query_verbs/absence_warning.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "core/base/nucleotides.h"
#include "core/base/strings.h"

namespace rif {
namespace {

constexpr absl::string_view kAmbiguous = "RYSWKMBDHVN";

}  // namespace

AbsenceWarning::Letters::Letters(const v1::Origin& origin, bool codes) : origin(origin) {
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

void AbsenceWarning::Explain(const Letters& letters, const Queries& queries, size_t item,
                             bool found) {
  const v1::Origin& origin = letters.origin;
  if (queries.IsEmptyRead(item, origin)) return;
  const auto& plain = found ? letters.plain_if_found : letters.plain_if_absent;
  const std::string& pattern = queries.Pattern(item);
  const auto odd =
      std::ranges::find_if(pattern, [&](char byte) { return !plain[static_cast<uint8_t>(byte)]; });
  if (odd == pattern.end()) return;
  const char letter = absl::ascii_toupper(*odd);
  const bool lacking = !absl::StrContains(origin.letters(), letter);
  // Its complement has matched.
  if ((found && lacking && !absl::StrContains(kAmbiguous, letter) && !allowance_.errors) ||
      warned_.exchange(true))
    return;
  const bool code = origin.nucleotides() &&
                    (absl::StrContains(kAmbiguous, letter) || absl::StrContains("UTI", letter));
  caller_.note(absl::StrCat("warning: ", Quote(queries.Name(item)), " has ", Quote({&*odd, 1}),
                            lacking && allowance_.errors
                                ? ", which the index lacks, so it counts as an error"
                            : lacking && !found ? ", which the index lacks, so it cannot match"
                                                : ", which matches only itself",
                            code ? "; --iupac takes such letters for the bases that they stand for"
                                 : "; the index has " + Quote(origin.letters())));
}

}  // namespace rif
