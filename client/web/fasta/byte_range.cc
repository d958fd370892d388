#include "client/web/fasta/byte_range.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/match.h"
#include "core/base/strings.h"

namespace rif::web {
namespace {

// Too large a number is as good as the largest.
std::optional<uint64_t> ParseOffset(std::string_view digits) {
  uint64_t number = UINT64_MAX;
  const char* end = digits.data() + digits.size();
  if (digits.empty() || std::from_chars(digits.data(), end, number).ptr != end) return std::nullopt;
  return number;
}

}  // namespace

std::optional<ByteRange> ParseByteRange(std::string_view header, uint64_t size) {
  constexpr std::string_view kUnit = "bytes=";
  const size_t dash = header.find('-');
  if (!absl::StartsWithIgnoreCase(ToAbsl(header), ToAbsl(kUnit)) || dash == std::string_view::npos)
    return std::nullopt;
  const std::optional<uint64_t> first =
      ParseOffset(header.substr(kUnit.size(), dash - kUnit.size()));
  const std::optional<uint64_t> last = ParseOffset(header.substr(dash + 1));
  if (dash == kUnit.size() && last) return ByteRange{size - std::min(*last, size), size};
  if (first && dash + 1 == header.size()) return ByteRange{std::min(*first, size), size};
  if (!first || !last || *last < *first) return std::nullopt;
  return ByteRange{std::min(*first, size), *last < size ? *last + 1 : size};
}

}  // namespace rif::web
