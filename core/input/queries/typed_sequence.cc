#include "core/input/queries/typed_sequence.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "core/base/nucleotides.h"
#include "core/base/packed_array.h"
#include "core/base/strings.h"
#include "core/input/queries/modifications.h"
#include "core/input/queries/oligo_names.h"

namespace rif {
namespace {

// What a character that is no ASCII stands for: a mark, a blank, or 0 for nothing. The lone bytes
// are those of Windows' Western code page.
constexpr std::pair<std::string_view, char> kLookAlikes[] = {
    {"\u00a0", ' '},  {"\u00ad", 0},    {"\u2002", ' '},  {"\u2003", ' '},  {"\u2007", ' '},
    {"\u2009", ' '},  {"\u200a", ' '},  {"\u200b", 0},    {"\u200e", 0},    {"\u202f", ' '},
    {"\u2060", 0},    {"\u3000", ' '},  {"\ufeff", 0},    {"\xa0", ' '},    {"\u2032", '\''},
    {"\u2018", '\''}, {"\u2019", '\''}, {"\u00b4", '\''}, {"\u02b9", '\''}, {"\u02bc", '\''},
    {"\x91", '\''},   {"\x92", '\''},   {"\xb4", '\''},   {"\u201c", '"'},  {"\u201d", '"'},
    {"\x93", '"'},    {"\x94", '"'},    {"\u2010", '-'},  {"\u2011", '-'},  {"\u2013", '-'},
    {"\u2014", '-'},  {"\u2212", '-'},  {"\x96", '-'},    {"\x97", '-'}};

bool IsEndDigit(char byte) { return byte == '5' || byte == '3'; }

// These take off a mark such as 5'- or -3', and return its digit, or 0.
char TakeFirstEnd(std::string_view& text) {
  const size_t end = text.find_first_not_of("'`-", 1);
  if (text.empty() || !IsEndDigit(text[0]) || end == 1 || end == std::string_view::npos) return 0;
  return std::exchange(text, text.substr(end))[0];
}
char TakeLastEnd(std::string_view& text) {
  const size_t digit = text.find_last_not_of("'`");
  if (digit == 0 || digit == std::string_view::npos || !IsEndDigit(text[digit])) return 0;
  const size_t last = text.find_last_not_of('-', digit - 1);
  if (last == std::string_view::npos || last + 2 == text.size()) return 0;
  return std::exchange(text, text.substr(0, last + 1))[digit];
}

size_t BasesIn(std::string_view text) {
  return std::ranges::count_if(text,
                               [](char byte) { return absl::StrContains("ACGTUacgtu", byte); });
}

}  // namespace

std::string InAscii(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::string_view character =
        text.substr(0, std::max<size_t>(Utf8CharacterLength(text), 1));
    text.remove_prefix(character.size());
    const auto* alike =
        absl::ascii_isascii(character[0])
            ? std::end(kLookAlikes)
            : std::ranges::find(kLookAlikes, character, &std::pair<std::string_view, char>::first);
    if (alike == std::end(kLookAlikes)) {
      plain += character;
    } else if (alike->second != 0) {
      plain += alike->second;
    }
  }
  return plain;
}

TypedSequence TypeSequence(std::string_view text, Residues residues) {
  const std::string plain = WithoutBlanks(InAscii(text));
  std::string_view inner = plain;
  if (inner.size() > 2 && (inner[0] == '"' || inner[0] == '\'') && inner.back() == inner[0]) {
    inner = inner.substr(1, inner.size() - 2);
  } else if (inner.size() > 1 && inner[0] == '\'') {
    inner.remove_prefix(1);  // A spreadsheet's mark for text.
  }
  char first = TakeFirstEnd(inner);
  char last = TakeLastEnd(inner);
  const absl::StatusOr<std::string> bases =
      residues == Residues::kNucleotides ? WithoutModifications(inner) : std::string(inner);
  // Other text, such as a path, has slashes and brackets for its own reasons.
  const bool is_oligo = !bases.ok() && (HasOligo(plain) || 2 * BasesIn(plain) >= plain.size());
  if (!bases.ok()) return {plain, false, is_oligo ? std::string(bases.status().message()) : ""};
  const bool modified = *bases != inner;
  inner = *bases;
  // The marks may stand within the labels, as in FAM-5'-GATTACA-3'-BHQ1.
  if (modified && first == 0) first = TakeFirstEnd(inner);
  if (modified && last == 0) last = TakeLastEnd(inner);
  if (first != 0 && first == last) return {plain};
  return {
      first == '3' || last == '5' ? std::string(inner.rbegin(), inner.rend()) : std::string(inner),
      modified};
}

std::string FaultOfSequence(std::string_view letters, Residues residues) {
  const bool bases = residues != Residues::kAminoAcids;
  const auto* odd = std::ranges::find_if_not(letters, [&](char byte) {
    const char upper = absl::ascii_toupper(byte);
    return bases ? IsNucleotide(upper) || upper == 'I'
                 : absl::ascii_isalpha(byte) || IsSequenceMark(byte);
  });
  if (odd == letters.end()) return "";
  constexpr size_t kAround = 30;
  const size_t place = odd - letters.begin();
  return Quote({odd, 1}) + " in " +
         Quote(letters.substr(place - std::min(place, kAround), 2 * kAround)) +
         (!bases ? " is no letter"
          : LooksLikeProtein(letters)
              ? " is no base; that looks like a protein, and the index holds nucleotides"
              : " is no base or IUPAC code");
}

Likeness LikenessOf(std::string_view cell, Residues residues) {
  const bool bases = residues != Residues::kAminoAcids;
  const std::string text = TypeSequence(cell, residues).letters;
  if (std::ranges::none_of(text, absl::ascii_isalpha) || IsHeaderWord(text, bases))
    return Likeness::kNone;
  const bool valid = FaultOfSequence(text, residues).empty();
  if (!bases) {
    const bool capitals = text.size() >= 4 && std::ranges::none_of(text, absl::ascii_islower);
    return !valid ? Likeness::kNone : capitals ? Likeness::kSure : Likeness::kWeak;
  }
  if (valid && text.size() >= kShortestPrimer) return Likeness::kSure;
  if (valid && !IsInOneCase(text)) return Likeness::kNone;
  if (valid) return text.size() >= 5 && IsMostlyBases(text) ? Likeness::kSure : Likeness::kWeak;
  // Otherwise it is several cells, under the wrong separator.
  const bool one_cell = cell.find_first_of("\t,;|") == std::string_view::npos;
  return one_cell && text.size() >= 7 && (IsMostlyBases(text) || HasOligo(text))
             ? Likeness::kGarbled
             : Likeness::kNone;
}

bool HasOligo(std::string_view text) {
  size_t run = 0;
  return std::ranges::any_of(text, [&](char byte) {
    run = BasesIn({&byte, 1}) == 1 ? run + 1 : 0;
    return run == kShortestPrimer;
  });
}

bool IsMostlyBases(std::string_view text) {
  return 4 * (BasesIn(text) + std::ranges::count(text, 'N')) >= 3 * text.size();
}

bool IsInOneCase(std::string_view text) {
  return std::ranges::none_of(text, absl::ascii_islower) ||
         std::ranges::none_of(text, absl::ascii_isupper);
}

bool StartsWithEndMark(std::string_view text) {
  return text.size() > 1 && IsEndDigit(text[0]) && (text[1] == '\'' || text[1] == '-');
}

bool EndsWithEndMark(std::string_view text) { return TakeLastEnd(text) != 0; }

bool HasEndMark(std::string_view text) {
  return std::ranges::any_of(std::array{"3'", "5'", "-3", "-5"}, [&](const char* mark) {
    return text.find(mark) != std::string_view::npos;
  });
}

std::string WithoutBlanks(std::string_view text) {
  std::string kept(text);
  std::erase_if(kept, [](char byte) { return absl::ascii_isspace(byte) || byte == '\x1a'; });
  if (kept.starts_with("\xef\xbb\xbf")) kept.erase(0, 3);
  return kept;
}

bool SurelyAllLetters(std::string_view text) {
  // Letters have bit 6 and lack bit 7. Blanks, digits and punctuation marks that matter do not.
  constexpr uint64_t kBit6 = 0x4040404040404040;
  if (text.size() < 8) return std::ranges::all_of(text, absl::ascii_isalpha);
  const auto letters_at = [&](size_t at) {
    const uint64_t word = LoadWord(text.data() + at);
    return word & ~word >> 1;
  };
  uint64_t all = letters_at(text.size() - 8);
  for (size_t at = 0; at + 8 < text.size(); at += 8) all &= letters_at(at);
  return (all & kBit6) == kBit6;
}

}  // namespace rif
