#include "core/input/queries/typed_sequence.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "core/base/packed_array.h"
#include "core/base/strings.h"

namespace rif {
namespace {

// What a character that is no ASCII stands for: a mark, or 0 for a blank. The lone bytes are those
// of Windows' Western code page.
constexpr std::pair<std::string_view, char> kLookAlikes[] = {
    {"\u00a0", 0},    {"\u00ad", 0},    {"\u2002", 0},    {"\u2003", 0},    {"\u2007", 0},
    {"\u2009", 0},    {"\u200a", 0},    {"\u200b", 0},    {"\u200e", 0},    {"\u202f", 0},
    {"\u2060", 0},    {"\u3000", 0},    {"\ufeff", 0},    {"\xa0", 0},      {"\u2032", '\''},
    {"\u2018", '\''}, {"\u2019", '\''}, {"\u00b4", '\''}, {"\u02b9", '\''}, {"\u02bc", '\''},
    {"\x91", '\''},   {"\x92", '\''},   {"\xb4", '\''},   {"\u201c", '"'},  {"\u201d", '"'},
    {"\x93", '"'},    {"\x94", '"'},    {"\u2010", '-'},  {"\u2011", '-'},  {"\u2013", '-'},
    {"\u2014", '-'},  {"\u2212", '-'},  {"\x96", '-'},    {"\x97", '-'}};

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

}  // namespace

std::string CleanSequence(std::string_view text) {
  std::string plain = WithoutBlanks(InAscii(text));
  std::string_view inner = plain;
  if (inner.size() > 2 && (inner[0] == '"' || inner[0] == '\'') && inner.back() == inner[0]) {
    inner = inner.substr(1, inner.size() - 2);
  } else if (inner.size() > 1 && inner[0] == '\'') {
    inner.remove_prefix(1);  // A spreadsheet's mark for text.
  }
  const char first = TakeFirstEnd(inner);
  const char last = TakeLastEnd(inner);
  if (first != 0 && first == last) return plain;
  return first == '3' || last == '5' ? std::string(inner.rbegin(), inner.rend())
                                     : std::string(inner);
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
