#include "core/input/queries/modifications.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif {
namespace {

// Vendors differ in digits, dashes and case: 6-FAM, 56-FAM and Fam are one dye.
std::string LettersOfName(std::string_view name) {
  std::string letters = absl::AsciiStrToUpper(ToAbsl(name));
  std::erase_if(letters, [](char byte) { return !absl::ascii_isalpha(byte); });
  return letters;
}

// Whether it hangs on the oligo and takes no base's place.
bool IsLabel(std::string_view name) {
  return IsListed(
      LettersOfName(name),
      " ABY ACRYD ALEX ALEXA ALEXAFLUOR ALEXN AMC AMINO AMMC AMMO ATTO ATTON BBQ BHQ BIO BIOSG "
      "BIOTEG BIOTIN BIOTINTEG BTN CALFLUOR CY CYANINE CYSP DAB DABCYL DIG DIGN ECLIPSE FAM FITC "
      "FLUORESCEIN HEX IABKFQ IABRQSP IBFQ IBRQ IOWABLACK JOE JOEN JUN LC LCRED MAX MAXN MGB "
      "MGBEC MGBEQ MGBNFQ NED NFQ PET PHO PHOS PHOSPHATE QSY QUASAR ROX ROXN SUN TAM TAMN TAMRA "
      "TAMSP TAO TET TEX TEXASRED TEXRDXN THIOL THIOMCD TXRD VIC YAK YAKIMAYELLOW YAKYEL YY ZEN ");
}

// The base that ends a name such as iMe-dC, ideoxyI or i2MOErA. The U of DNA pairs as T does.
std::optional<char> ModifiedBase(std::string_view name) {
  if (name.empty() || !absl::ascii_isupper(name.back()) || BasesOf(name.back()) == 0)
    return std::nullopt;
  const std::string_view kind = name.substr(0, name.size() - 1);
  const bool deoxy = kind.ends_with('d') || kind.ends_with("deoxy");
  if (deoxy && name.back() == 'U') return 'T';
  if (deoxy || kind.empty() || kind == "+" || kind.ends_with("MOEr") || kind.ends_with("2F") ||
      kind.ends_with("Fluor") || kind.ends_with("AmMC6"))
    return name.back();
  return std::nullopt;
}

// The code for a choice such as A/G.
std::optional<char> CodeOfChoice(std::string_view choice) {
  unsigned bases = 0;
  for (const absl::string_view base : absl::StrSplit(ToAbsl(choice), '/')) {
    if (base.size() != 1 || BasesOf(absl::ascii_toupper(base[0])) == 0) return std::nullopt;
    bases |= BasesOf(absl::ascii_toupper(base[0]));
  }
  return CodeOf(bases);
}

absl::StatusOr<std::string> WithoutBracketed(std::string_view text) {
  constexpr std::string_view kOpening = "/[({";
  constexpr std::string_view kClosing = "/])}";
  std::string kept;
  for (size_t at = 0; at < text.size(); ++at) {
    const size_t kind = kOpening.find(text[at]);
    const size_t end = kind == std::string_view::npos ? kind : text.find(kClosing[kind], at + 1);
    if (end == std::string_view::npos) {
      kept += text[at];
      continue;
    }
    const std::string_view name = text.substr(at + 1, end - at - 1);
    const std::optional<char> base = CodeOfChoice(name) ? CodeOfChoice(name) : ModifiedBase(name);
    if (base) kept += *base;
    // An internal label has an i before its name.
    if (!base && !IsLabel(name) && !(name.starts_with('i') && IsLabel(name.substr(1)))) {
      return absl::InvalidArgumentError(
          Quote(text.substr(at, end + 1 - at)) +
          " is no modification that rif knows; write the base that it stands for, or delete it");
    }
    at = end;
  }
  return kept;
}

// Dashes stay unless they set a label apart, since an alignment has them too.
std::string WithoutDashedLabels(const std::string& text) {
  std::vector<absl::string_view> pieces = absl::StrSplit(text, '-');
  const auto is_label = [](absl::string_view piece) { return IsLabel(ToStd(piece)); };
  if (pieces.size() == 1 || std::erase_if(pieces, is_label) == 0) return text;
  std::erase_if(pieces, [](absl::string_view piece) {
    return std::ranges::all_of(piece, absl::ascii_isdigit);  // As in 6-FAM and BHQ-1.
  });
  return absl::StrJoin(pieces, "");
}

}  // namespace

absl::StatusOr<std::string> WithoutModifications(std::string_view text) {
  RIF_ASSIGN_OR_RETURN(const std::string unbracketed, WithoutBracketed(text));
  const std::string marked = WithoutDashedLabels(unbracketed);
  std::string bases;
  for (size_t at = 0; at < marked.size(); ++at) {
    const bool before_base = absl::ascii_isalpha(marked[at + 1]) || marked[at + 1] == '+';
    if (!before_base || !(marked[at] == '+' || (marked[at] == '*' && at > 0))) bases += marked[at];
  }
  // A label by itself, such as the name "FAM-1", is no oligo.
  return bases.empty() ? std::string(text) : bases;
}

}  // namespace rif
