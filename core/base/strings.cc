#include "core/base/strings.h"

#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"

namespace rif {

std::string Quote(std::string_view text) {
  constexpr size_t kLongest = 300;
  return absl::StrCat("'", absl::CHexEscape(ToAbsl(text.substr(0, kLongest))),
                      text.size() > kLongest ? "...'" : "'");
}

size_t Utf8CharacterLength(std::string_view text) {
  const auto byte = [&](size_t i) -> uint8_t { return i < text.size() ? text[i] : 0; };
  const uint8_t lead = byte(0);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  // These bounds rule out overlong forms, surrogates and values past U+10FFFF.
  if (byte(1) < (lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80)) return 0;
  if (byte(1) > (lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF)) return 0;
  const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  for (size_t i = 2; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
  }
  return length;
}

bool IsListed(std::string_view word, std::string_view list) {
  return word.size() < list.size() && word.find(' ') == std::string_view::npos &&
         list.find(absl::StrCat(" ", ToAbsl(word), " ")) != std::string_view::npos;
}

std::string FormatBytes(uint64_t bytes) {
  if (bytes < 1000) return absl::StrCat(bytes, " B");
  double value = static_cast<double>(bytes) / 1000;
  const char* prefix = "kMGTPE";
  for (; value >= 1000; value /= 1000) ++prefix;
  return absl::StrFormat("%.1f %cB", value, *prefix);
}

bool ParseByteSize(const std::string& text, uint64_t& bytes) {
  const std::string upper = absl::AsciiStrToUpper(text);
  absl::string_view number = upper;
  absl::ConsumeSuffix(&number, "B");
  const double base = absl::ConsumeSuffix(&number, "I") ? 1024 : 1000;
  const size_t power = number.empty() ? 0 : std::string_view("KMGT").find(number.back()) + 1;
  if (power > 0) number.remove_suffix(1);
  double value = 0;
  if (!absl::SimpleAtod(number, &value)) return false;
  value *= std::pow(base, power);
  if (!(value >= 1 && value < 1e19)) return false;
  bytes = static_cast<uint64_t>(value);
  return true;
}

}  // namespace rif
