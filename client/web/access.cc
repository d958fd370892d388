#include "client/web/access.h"

#include <arpa/inet.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "core/base/strings.h"
#include "proto/cpp/secrets.h"

namespace rif::web {
namespace {

bool Allows(const std::vector<std::string>& list, std::string_view value) {
  return std::ranges::any_of(list,
                             [&](const std::string& each) { return each == "*" || each == value; });
}

bool IsIpAddress(const std::string& host) {
  in6_addr address;
  return inet_pton(AF_INET, host.c_str(), &address) == 1 ||
         inet_pton(AF_INET6, host.c_str(), &address) == 1;
}

}  // namespace

absl::Status Access::Normalise() {
  for (std::string& host : hosts) {
    if (host != "*" && host.find_first_of("/*, ") != std::string::npos)
      return absl::InvalidArgumentError(
          "--allow-host takes one name, such as rif.example.org, or *, not " + Quote(host));
    host = HostOf(host);
  }
  for (std::string& origin : origins) {
    if (origin == "*") continue;
    const std::string given = origin;
    origin = absl::AsciiStrToLower(absl::StripSuffix(given, "/"));
    const size_t scheme_end = origin.find("://");
    if (scheme_end == std::string::npos ||
        origin.find_first_of("/*, ", scheme_end + 3) != std::string::npos)
      return absl::InvalidArgumentError(
          "--allow-origin takes one origin, such as https://igv.org, or *, not " + Quote(given));
    origin = std::string(absl::StripSuffix(origin, origin.starts_with("https:") ? ":443" : ":80"));
  }
  return absl::OkStatus();
}

absl::Status Access::CheckHost(const Request& request) const {
  const std::string host = HostOf(request.Field("host"));
  // Only HTTP/1.0 may name no host, and no browser speaks that.
  if (request.Field("host").empty() || host == "localhost" || IsIpAddress(host) ||
      Allows(hosts, host))
    return absl::OkStatus();
  return absl::PermissionDeniedError("this server does not answer to the name " + Quote(host) +
                                     "; its --allow-host can add that");
}

void Access::AddCorsHeaders(const Request& request, Reply& reply) const {
  if (origins.empty()) return;
  reply.SetAlways("Vary", "Origin");
  const std::string_view origin = request.Field("origin");
  if (origin.empty() || !Allows(origins, origin)) return;
  reply.SetAlways("Access-Control-Allow-Origin", Allows(origins, "*") ? "*" : origin);
  reply.SetAlways("Access-Control-Expose-Headers",
                  "Accept-Ranges, Content-Range, ETag, Rif-Identity, Rif-Missing-Shards, "
                  "Rif-Notes, Rif-Shards");
  if (request.method != "OPTIONS") return;
  reply.SetAlways("Access-Control-Allow-Methods", "GET, HEAD, POST");
  reply.SetAlways("Access-Control-Allow-Headers",
                  "Authorization, Content-Type, If-Match, If-None-Match, If-Range, Range");
  reply.SetAlways("Access-Control-Max-Age", "600");
}

absl::StatusOr<std::string> BearerToken(const Request& request) {
  constexpr absl::string_view kScheme = "Bearer ";
  constexpr size_t kLongestToken = 4096;  // gRPC refuses metadata of 8 KiB.
  const absl::string_view value = ToAbsl(request.Field("authorization"));
  // Any other scheme is meant for a proxy in front of us.
  if (!absl::StartsWithIgnoreCase(value, kScheme)) return "";
  const absl::string_view token = absl::StripAsciiWhitespace(value.substr(kScheme.size()));
  if (IsValidToken(token) && token.size() <= kLongestToken) return std::string(token);
  return absl::UnauthenticatedError("the bearer token is too long, or not printable ASCII");
}

}  // namespace rif::web
