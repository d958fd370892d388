#include "client/web/http/socket.h"

#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "absl/time/clock.h"
#include "core/base/status_macros.h"

namespace rif::web {
namespace {

absl::Status Gone() { return absl::CancelledError("the client has gone"); }

// Returns the events of the socket and of the alarm; none at the deadline.
std::pair<int, int> Poll(int socket, int events, const Alarm& alarm, absl::Time deadline) {
  std::array<pollfd, 2> watched = {
      {{socket, static_cast<int16_t>(events), 0}, {alarm.descriptor(), POLLIN, 0}}};
  for (int ready = -1; ready < 0;) {
    const timespec left = absl::ToTimespec(std::max(deadline - absl::Now(), absl::ZeroDuration()));
    ready = ppoll(watched.data(), watched.size(),
                  deadline == absl::InfiniteFuture() ? nullptr : &left, nullptr);
    if (ready < 0 && errno != EINTR) return {POLLERR, 0};
  }
  return {watched[0].revents, watched[1].revents};
}

}  // namespace

bool Alarm::raised() const { return Poll(-1, 0, *this, absl::InfinitePast()).second != 0; }

Socket::Socket(Descriptor descriptor, const Alarm& abort)
    : descriptor_(std::move(descriptor)), abort_(abort) {
  const int on = 1;
  setsockopt(descriptor_.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  // Otherwise the socket turns writable only after a slow reader has taken megabytes.
  const int most_unsent = 128 << 10;
  setsockopt(descriptor_.get(), IPPROTO_TCP, TCP_NOTSENT_LOWAT, &most_unsent, sizeof most_unsent);
}

bool Socket::AwaitBytes(absl::Time deadline, const Alarm& closing) const {
  return Poll(descriptor_.get(), POLLIN, closing, deadline).first != 0;
}

absl::Status Socket::Await(int events, absl::Time deadline) const {
  const auto [ready, aborted] = Poll(descriptor_.get(), events, abort_, deadline);
  if (aborted != 0) return absl::UnavailableError("the server is stopping");
  return ready != 0 ? absl::OkStatus() : absl::DeadlineExceededError("the client is too slow");
}

absl::StatusOr<size_t> Socket::Read(std::span<char> bytes, absl::Time deadline) const {
  while (true) {
    const ssize_t count = recv(descriptor_.get(), bytes.data(), bytes.size(), MSG_DONTWAIT);
    if (count > 0) return count;
    if (count == 0 || errno != EAGAIN) return Gone();
    RIF_RETURN_IF_ERROR(Await(POLLIN, deadline));
  }
}

absl::StatusOr<size_t> Socket::Write(std::span<iovec> pieces, bool more_follows,
                                     absl::Time deadline) const {
  msghdr message = {};
  message.msg_iov = pieces.data();
  message.msg_iovlen = pieces.size();
  while (true) {
    const ssize_t count = sendmsg(descriptor_.get(), &message,
                                  MSG_DONTWAIT | MSG_NOSIGNAL | (more_follows ? MSG_MORE : 0));
    if (count >= 0) return count;
    if (errno != EAGAIN) return Gone();
    RIF_RETURN_IF_ERROR(Await(POLLOUT, deadline));
  }
}

absl::Status Socket::CheckWanted() const {
  absl::Status hung_up = Await(POLLRDHUP, absl::InfinitePast());
  if (absl::IsDeadlineExceeded(hung_up)) return absl::OkStatus();
  return hung_up.ok() ? Gone() : hung_up;
}

void Socket::Sever() const { shutdown(descriptor_.get(), SHUT_RDWR); }

void Socket::ResetOnClose(bool reset) const {
  const linger option = {reset ? 1 : 0, 0};
  setsockopt(descriptor_.get(), SOL_SOCKET, SO_LINGER, &option, sizeof option);
}

void Socket::AwaitDelivery(absl::Time deadline) const {
  constexpr absl::Duration kPause = absl::Milliseconds(10);
  for (int unsent = 0; ioctl(descriptor_.get(), SIOCOUTQ, &unsent) == 0 && unsent > 0;) {
    if (absl::Now() >= deadline || !absl::IsDeadlineExceeded(Await(0, absl::Now() + kPause)))
      return;
  }
}

void Socket::Linger(absl::Time deadline) const {
  shutdown(descriptor_.get(), SHUT_WR);
  std::array<char, 1 << 14> dropped;
  while (absl::Now() < deadline && Read(dropped, deadline).ok()) {
  }
}

}  // namespace rif::web
