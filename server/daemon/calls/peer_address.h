// The other end of a connection, in one form whether a socket or gRPC tells it.
#ifndef RIF_SERVER_DAEMON_CALLS_PEER_ADDRESS_H_
#define RIF_SERVER_DAEMON_CALLS_PEER_ADDRESS_H_

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>

namespace rif::server {

// All zero for a Unix socket, whose clients have no addresses.
struct PeerAddress {
  // From a URI such as ipv4:10.0.0.1:4000 or ipv6:%5B::1%5D:4000.
  static PeerAddress OfCall(const std::string& uri);
  // Nothing for a Unix socket that this process opened as a client, or for a closed one.
  static std::optional<PeerAddress> OfSocket(int socket);

  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the implied comparison for a pointer.
  auto operator<=>(const PeerAddress&) const = default;

  std::array<uint8_t, 16> host = {};  // IPv4 is mapped into IPv6.
  uint32_t port = 0;
};

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_CALLS_PEER_ADDRESS_H_
