// Regions as samtools reads them, such as "chr1:1,000-2k" and "{HLA-A*01:01}:-50".
#ifndef RIF_CORE_INPUT_QUERIES_REGION_EXPRESSION_H_
#define RIF_CORE_INPUT_QUERIES_REGION_EXPRESSION_H_

#include <cstdint>
#include <optional>
#include <string_view>

namespace rif {

// Digits with any commas among them, then perhaps a fraction, and an exponent or one of k, M and G.
// What is left of the fraction is dropped, or refused if the number must be `whole`.
std::optional<uint64_t> ParseDecimal(std::string_view text, bool whole = false);

// One way to read an expression. A document that has all of it as its name comes first.
struct RegionExpression {
  static RegionExpression Parse(std::string_view expression);

  std::string_view name;
  bool valid = true;   // Otherwise what follows the name is no range.
  uint64_t first = 1;  // Counted from 1, and inclusive.
  std::optional<uint64_t> last = std::nullopt;
  bool has_first = false;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_REGION_EXPRESSION_H_
