// A client's socket, on which every wait ends: by a deadline, or because the server stops.
#ifndef RIF_CLIENT_WEB_HTTP_SOCKET_H_
#define RIF_CLIENT_WEB_HTTP_SOCKET_H_

#include <sys/eventfd.h>
#include <sys/uio.h>

#include <cstddef>
#include <span>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "core/base/descriptor.h"

namespace rif::web {

// Once raised, it stays so, and wakes every thread that polls it.
class Alarm {
 public:
  void Raise() const { eventfd_write(event_.get(), 1); }
  bool raised() const;
  int descriptor() const { return event_.get(); }

 private:
  Descriptor event_{eventfd(0, EFD_CLOEXEC)};
};

// Fails with DeadlineExceeded, with Cancelled if the client has gone, or with Unavailable once
// `abort` is raised.
class Socket {
 public:
  Socket(Descriptor descriptor, const Alarm& abort);

  // False if nothing has come by the deadline, or by the time that `closing` is raised.
  bool AwaitBytes(absl::Time deadline, const Alarm& closing) const;
  // These move at least one byte, and return how many.
  absl::StatusOr<size_t> Read(std::span<char> bytes, absl::Time deadline) const;
  // With `more_follows`, the bytes wait to leave with those of the next call.
  absl::StatusOr<size_t> Write(std::span<iovec> pieces, bool more_follows,
                               absl::Time deadline) const;

  // Does not wait. Thread-safe.
  absl::Status CheckWanted() const;
  // Makes every wait fail. Thread-safe.
  void Sever() const;

  // While set, the client sees the end of the connection as a fault, even if this process is
  // killed.
  void ResetOnClose(bool reset) const;
  // For before a reset, which drops what has not been sent.
  void AwaitDelivery(absl::Time deadline) const;
  // Ends our side and drops what still arrives, since closing with that unread would reset the
  // connection before the client has read why.
  void Linger(absl::Time deadline) const;

 private:
  absl::Status Await(int events, absl::Time deadline) const;

  Descriptor descriptor_;
  const Alarm& abort_;
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_HTTP_SOCKET_H_
