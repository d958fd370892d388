#include "core/input/queries/region_expression.h"

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "core/base/strings.h"

namespace rif {

std::optional<uint64_t> ParseDecimal(std::string_view text, bool whole) {
  constexpr int kMostDigits = 20;
  const size_t end = std::min(text.find_first_not_of("0123456789,."), text.size());
  const std::string_view suffix = text.substr(end);
  std::string digits(text.substr(0, end));
  std::erase(digits, ',');
  int64_t exponent = 0;
  if (const size_t place = std::string_view("kKmMgG").find(suffix);
      suffix.size() == 1 && place != std::string_view::npos) {
    exponent = 3 * (place / 2 + 1);
  } else if (!suffix.empty() && (absl::ascii_tolower(suffix[0]) != 'e' ||
                                 !absl::SimpleAtoi(ToAbsl(suffix.substr(1)), &exponent) ||
                                 exponent < -kMostDigits || exponent > kMostDigits)) {
    return std::nullopt;
  }
  if (const size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= digits.size() - point;
  }
  if (digits.empty() || digits.find('.') != std::string::npos) return std::nullopt;
  for (; exponent < 0 && !digits.empty(); ++exponent, digits.pop_back()) {
    if (whole && digits.back() != '0') return std::nullopt;
  }
  uint64_t value = 0;
  if (!absl::SimpleAtoi("0" + digits + std::string(std::max<int64_t>(exponent, 0), '0'), &value))
    return std::nullopt;
  return value;
}

RegionExpression RegionExpression::Parse(std::string_view expression) {
  RegionExpression region = {expression};
  size_t colon = expression.rfind(':');
  if (expression.starts_with('{') && expression.ends_with('}')) {
    return {expression.substr(1, expression.size() - 2)};
  }
  if (colon == std::string_view::npos) return region;
  region.name = expression.substr(0, colon);
  if (region.name.starts_with('{') && region.name.ends_with('}'))
    region.name = region.name.substr(1, colon - 2);
  const std::string_view range = expression.substr(colon + 1);
  const size_t dash = std::min(range.find('-'), range.size());
  if (dash > 0) {
    region.first = ParseDecimal(range.substr(0, dash)).value_or(0);
    region.has_first = true;
  }
  if (dash + 1 < range.size()) region.last = ParseDecimal(range.substr(dash + 1)).value_or(0);
  region.valid = region.first >= 1 && region.last.value_or(region.first) >= region.first;
  return region;
}

}  // namespace rif
