#include "server/daemon/listener.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"
#include "absl/time/clock.h"
#include "core/base/status_macros.h"

namespace rif::server {
namespace {

ino_t InodeOf(int descriptor) {
  struct stat status = {};
  return fstat(descriptor, &status) == 0 ? status.st_ino : 0;
}

void SetOption(int socket, int level, int option, int value) {
  setsockopt(socket, level, option, &value, sizeof value);
}

bool IsLoopback(const sockaddr* address) {
  if (address->sa_family == AF_INET6) {
    return IN6_IS_ADDR_LOOPBACK(&reinterpret_cast<const sockaddr_in6*>(address)->sin6_addr);
  }
  return ntohl(reinterpret_cast<const sockaddr_in*>(address)->sin_addr.s_addr) >> 24 == 127;
}

// The port has the same place in IPv4 and IPv6 addresses.
in_port_t& PortOf(void* address) { return static_cast<sockaddr_in*>(address)->sin_port; }

}  // namespace

absl::StatusOr<std::unique_ptr<Listener>> Listener::Bind(const std::string& address) {
  std::unique_ptr<Listener> listener(new Listener);
  listener->address_ = address;
  absl::string_view path = address;
  const size_t colon = address.rfind(':');
  uint32_t port = 0;
  if (absl::ConsumePrefix(&path, "unix://") || absl::ConsumePrefix(&path, "unix:")) {
    RIF_RETURN_IF_ERROR(listener->BindUnix(std::string(path)));
  } else if (colon != 0 && colon != std::string::npos &&
             absl::SimpleAtoi(address.substr(colon + 1), &port) && port <= UINT16_MAX) {
    RIF_RETURN_IF_ERROR(listener->BindTcp(address.substr(0, colon), address.substr(colon + 1)));
  } else {
    return absl::InvalidArgumentError(Quote(address) + " is neither HOST:PORT nor unix:PATH");
  }
  return listener;
}

Listener::~Listener() { Stop(); }

absl::Status Listener::BindUnix(const std::string& path) {
  sockaddr_un name = {.sun_family = AF_UNIX, .sun_path = {}};
  if (path.empty() || path.size() >= sizeof name.sun_path) {
    return absl::InvalidArgumentError(Quote(address_) + " needs a path of 1 to 107 bytes");
  }
  path.copy(name.sun_path, path.size());
  const auto* generic = reinterpret_cast<const sockaddr*>(&name);
  // A socket that nothing answers at was left by a daemon that was killed.
  const Descriptor probe(socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  if (struct stat status = {}; lstat(path.c_str(), &status) == 0 && S_ISSOCK(status.st_mode) &&
                               connect(probe.get(), generic, sizeof name) != 0 &&
                               errno == ECONNREFUSED) {
    unlink(path.c_str());
  }
  const int bound = sockets_.emplace_back(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)).get();
  if (bind(bound, generic, sizeof name) != 0 || listen(bound, SOMAXCONN) != 0) {
    return FileError("listen on", address_);
  }
  socket_path_ = path;
  return absl::OkStatus();
}

absl::Status Listener::BindTcp(const std::string& host, const std::string& port) {
  addrinfo wanted = {};
  wanted.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  const std::string bare(absl::StripSuffix(absl::StripPrefix(host, "["), "]"));
  if (const int error = getaddrinfo(bare.c_str(), port.c_str(), &wanted, &found); error != 0) {
    return absl::InvalidArgumentError("cannot listen on " + Quote(address_) + ": " +
                                      gai_strerror(error));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
  in_port_t chosen = PortOf(found->ai_addr);
  absl::Status failure;
  std::vector<std::string> seen;
  for (const addrinfo* entry = found; entry != nullptr; entry = entry->ai_next) {
    // A hosts file may give one address twice.
    const std::string bytes(reinterpret_cast<const char*>(entry->ai_addr), entry->ai_addrlen);
    if (std::ranges::count(seen, bytes) > 0) continue;
    seen.push_back(bytes);
    PortOf(entry->ai_addr) = chosen;
    Descriptor bound(socket(entry->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (bound.valid()) SetOption(bound.get(), SOL_SOCKET, SO_REUSEADDR, 1);
    if (bound.valid() && entry->ai_family == AF_INET6)
      SetOption(bound.get(), IPPROTO_IPV6, IPV6_V6ONLY, 0);
    if (!bound.valid() || bind(bound.get(), entry->ai_addr, entry->ai_addrlen) != 0 ||
        listen(bound.get(), SOMAXCONN) != 0) {
      const bool family_is_absent = errno == EAFNOSUPPORT || errno == EADDRNOTAVAIL;
      failure = FileError("listen on", address_);
      if (family_is_absent) continue;
      return failure;
    }
    sockaddr_storage actual = {};
    socklen_t size = sizeof actual;
    getsockname(bound.get(), reinterpret_cast<sockaddr*>(&actual), &size);
    chosen = PortOf(&actual);
    local_ = local_ && IsLoopback(entry->ai_addr);
    sockets_.push_back(std::move(bound));
  }
  address_ = absl::StrCat(host, ":", ntohs(chosen));
  return sockets_.empty() ? failure : absl::OkStatus();
}

void Listener::Start(uint64_t max_connections, absl::Duration patience, const Handlers& handlers) {
  for (const Descriptor& socket : sockets_) {
    // Its connections inherit this.
    SetOption(
        socket.get(), IPPROTO_TCP, TCP_USER_TIMEOUT,
        static_cast<int>(absl::ToInt64Milliseconds(std::min(patience, absl::Hours(24 * 24)))));
    threads_.emplace_back(&Listener::Accept, this, socket.get(), max_connections, handlers);
  }
}

void Listener::Stop() {
  if (!socket_path_.empty()) unlink(std::exchange(socket_path_, "").c_str());
  for (const Descriptor& socket : sockets_) shutdown(socket.get(), SHUT_RDWR);
  for (std::thread& thread : threads_) thread.join();
  threads_.clear();
  sockets_.clear();
}

void Listener::BreakConnections() {
  const MutexLock lock(mutex_);
  for (const auto& [connection, inode] : connections_) {
    if (InodeOf(connection) == inode) shutdown(connection, SHUT_RDWR);
  }
}

uint64_t Listener::OpenConnections() {
  const MutexLock lock(mutex_);
  std::erase_if(connections_,
                [](const auto& entry) { return InodeOf(entry.first) != entry.second; });
  return connections_.size();
}

void Listener::Accept(int socket, uint64_t max_connections, const Handlers& handlers) {
  while (true) {
    const int connection = accept4(socket, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (connection < 0) {
      if (errno == EINVAL) return;  // Stop has shut the socket down.
      absl::SleepFor(absl::Milliseconds(10));
      continue;
    }
    MutexLock lock(mutex_);
    const bool may_be_full = connections_.size() >= max_connections;
    lock.unlock();
    if (may_be_full && OpenConnections() >= max_connections) {
      handlers.refused();
      close(connection);
      continue;
    }
    lock.lock();
    connections_[connection] = InodeOf(connection);
    lock.unlock();
    SetOption(connection, IPPROTO_TCP, TCP_NODELAY, 1);
    handlers.accepted(socket, connection);
  }
}

}  // namespace rif::server
