#include "core/base/strings.h"

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace rif {

std::string Quote(std::string_view text) {
  constexpr size_t kLongest = 300;
  return absl::StrCat("'", absl::CHexEscape(ToAbsl(text.substr(0, kLongest))),
                      text.size() > kLongest ? "...'" : "'");
}

std::string FormatBytes(uint64_t bytes) {
  if (bytes < 1000) return absl::StrCat(bytes, " B");
  double value = static_cast<double>(bytes) / 1000;
  const char* prefix = "kMGTPE";
  for (; value >= 1000; value /= 1000) ++prefix;
  return absl::StrFormat("%.1f %cB", value, *prefix);
}

}  // namespace rif
