#include "proto/cpp/secrets.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <sstream>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace rif {
namespace {

absl::StatusOr<std::string> ReadSecretFile(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) return absl::ErrnoToStatus(errno, absl::StrCat("cannot open '", path, "'"));
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

}  // namespace

absl::StatusOr<std::string> ReadPemFile(const std::string& path) {
  if (path.empty()) return std::string();
  absl::StatusOr<std::string> pem = ReadSecretFile(path);
  if (!pem.ok() || absl::StrContains(*pem, "-----BEGIN ")) return pem;
  return absl::InvalidArgumentError(absl::StrCat("'", path, "' is not a PEM file"));
}

absl::StatusOr<std::vector<std::string>> ReadTokenFile(const std::string& path, bool may_be_empty) {
  const absl::StatusOr<std::string> text = ReadSecretFile(path);
  if (!text.ok()) return text.status();
  std::vector<std::string> tokens;
  for (absl::string_view line :
       absl::StrSplit(absl::StripPrefix(*text, "\xEF\xBB\xBF"), absl::ByAnyChar("\r\n"))) {
    line = absl::StripAsciiWhitespace(line);
    if (line.empty() || line[0] == '#') continue;
    if (!IsValidToken(line)) {
      return absl::InvalidArgumentError(
          absl::StrCat("a token in '", path, "' is not printable ASCII"));
    }
    tokens.emplace_back(line);
  }
  if (tokens.empty() && !may_be_empty)
    return absl::InvalidArgumentError(absl::StrCat("'", path, "' holds no token"));
  return tokens;
}

bool IsValidToken(absl::string_view token) {
  return !token.empty() && std::ranges::all_of(token, absl::ascii_isprint);
}

}  // namespace rif
