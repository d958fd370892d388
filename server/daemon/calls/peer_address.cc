#include "server/daemon/calls/peer_address.h"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <cstddef>
#include <cstring>

#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"

namespace rif::server {

PeerAddress PeerAddress::OfCall(const std::string& uri) {
  constexpr size_t kSchemeBytes = 5;
  PeerAddress address;
  const size_t colon = uri.rfind(':');
  if (!uri.starts_with("ipv") || colon < kSchemeBytes ||
      !absl::SimpleAtoi(uri.substr(colon + 1), &address.port))
    return {};
  std::string host = absl::StrReplaceAll(uri.substr(kSchemeBytes, colon - kSchemeBytes),
                                         {{"%5B", ""}, {"%5D", ""}, {"[", ""}, {"]", ""}});
  host = host.substr(0, host.find('%'));  // The interface of a link-local address.
  inet_pton(AF_INET6, (uri.starts_with("ipv4") ? "::ffff:" + host : host).c_str(),
            address.host.data());
  return address;
}

std::optional<PeerAddress> PeerAddress::OfSocket(int socket) {
  sockaddr_storage storage = {};
  auto* generic = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof storage;
  if (getsockname(socket, generic, &size) != 0) return std::nullopt;
  PeerAddress address;
  if (storage.ss_family == AF_UNIX)
    return size > offsetof(sockaddr_un, sun_path) ? std::optional(address) : std::nullopt;
  if (getpeername(socket, generic, &size) != 0) return std::nullopt;
  if (storage.ss_family == AF_INET6) {
    const auto* six = reinterpret_cast<const sockaddr_in6*>(&storage);
    std::memcpy(address.host.data(), &six->sin6_addr, address.host.size());
    address.port = ntohs(six->sin6_port);
  } else {
    const auto* four = reinterpret_cast<const sockaddr_in*>(&storage);
    address.host[10] = address.host[11] = 0xff;
    std::memcpy(&address.host[12], &four->sin_addr, sizeof four->sin_addr);
    address.port = ntohs(four->sin_port);
  }
  return address;
}

}  // namespace rif::server
