#include "server/daemon/calls/upload.h"

#include <dlfcn.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <optional>

#include "absl/strings/str_cat.h"
#include "core/base/mutex.h"
#include "core/base/status_macros.h"

namespace rif::server {
namespace {

// A socket's bytes are shared out when it has so many.
constexpr int64_t kSharedBytes = 1 << 17;
// Blame may be off by a socket's buffer, which can hold the requests of calls that have yet to
// read.
constexpr int64_t kDoubtBytes = 6 << 20;
constexpr int64_t kSuspectDoubtBytes = 1 << 20;

Mutex uploads_mutex;

}  // namespace

Upload::Upload(StallWatch& stalls, grpc::ServerContextBase& context, CallMemory& memory,
               Limit limit)
    : wait_(stalls, context),
      memory_(memory),
      limit_(static_cast<int64_t>(limit.bytes)),
      limit_name_(limit.name),
      suspect_(limit.suspect) {
  const PeerAddress peer = PeerAddress::OfCall(context.peer());
  const MutexLock lock(uploads_mutex);
  entry_ = InProgress().emplace(peer, this);
}

Upload::~Upload() { Leave(0); }

absl::Status Upload::Finish(const grpc::ByteBuffer& message) {
  const auto bytes = static_cast<int64_t>(message.Length());
  Leave(bytes);
  RIF_RETURN_IF_ERROR(wait_.verdict());
  if (bytes > limit_) return TooLong();
  memory_.Charge(bytes, /*forced=*/true);
  return memory_.status();
}

void Upload::Leave(int64_t message_bytes) {
  if (!std::exchange(reading_, false)) return;
  const MutexLock lock(uploads_mutex);
  const PeerAddress peer = entry_->first;
  InProgress().erase(entry_);
  if (message_bytes > 0) Share(peer, blamed_ - message_bytes);
  memory_.Credit(charged_);
}

void Upload::Received(int socket, int64_t bytes) {
  static std::array<std::atomic<int64_t>, 1 << 16> unshared;
  std::atomic<int64_t>& own = unshared[socket % unshared.size()];
  if ((own += bytes) < kSharedBytes) return;
  bytes = own.exchange(0);
  const std::optional<PeerAddress> peer = PeerAddress::OfSocket(socket);
  const ChargeTo nobody({});
  const MutexLock lock(uploads_mutex);
  if (peer) Share(*peer, bytes);
}

Upload::Uploads& Upload::InProgress() {
  static auto* const uploads = new Uploads;  // gRPC's threads outlive main.
  return *uploads;
}

// In proportion to their limits, so that reflection is not blamed for a batch beside it.
void Upload::Share(const PeerAddress& peer, int64_t bytes) {
  const auto [begin, end] = InProgress().equal_range(peer);
  // Until it has gone, one that was found too long is the likely sender.
  for (auto entry = begin; entry != end; ++entry) {
    if (entry->second->condemned_) return entry->second->Blame(bytes);
  }
  double limits = 0;
  for (auto entry = begin; entry != end; ++entry) limits += entry->second->limit_;
  for (auto entry = begin; entry != end; ++entry) {
    Upload& upload = *entry->second;
    upload.Blame(upload.suspect_ ? bytes : static_cast<int64_t>(upload.limit_ / limits * bytes));
    if (!upload.condemned_ || upload.suspect_) continue;
    // The others' length is judged afresh, though what they may hold stays charged.
    for (auto other = begin; other != end; ++other)
      other->second->excused_ = other->second->blamed_;
    return;
  }
}

void Upload::Blame(int64_t bytes) {
  blamed_ = std::max(blamed_ + bytes, -kDoubtBytes);
  const int64_t more = std::max<int64_t>(blamed_, 0) - charged_;
  charged_ += more;
  if (more < 0) {
    memory_.Credit(-more);
  } else if (!memory_.Charge(more, /*forced=*/true)) {
    wait_.Abort(memory_.status());
  } else if (blamed_ - excused_ > limit_ + (suspect_ ? kSuspectDoubtBytes : kDoubtBytes)) {
    condemned_ = true;
    wait_.Abort(TooLong());
  }
}

absl::Status Upload::TooLong() const {
  return absl::ResourceExhaustedError(
      absl::StrCat("the request has more than ", limit_, " bytes (", limit_name_, ")"));
}

}  // namespace rif::server

// gRPC reads every socket through this function, and the program's own comes before the library's.
extern "C" ssize_t recvmsg(int socket, msghdr* message, int flags) {
  static const auto receive = reinterpret_cast<decltype(&recvmsg)>(dlsym(RTLD_NEXT, "recvmsg"));
  const ssize_t bytes = receive(socket, message, flags);
  if (bytes > 0) rif::server::Upload::Received(socket, bytes);
  return bytes;
}
