#include "client/rows/output.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/base/strings.h"

namespace rif {
namespace {

constexpr size_t kFirstBufferBytes = size_t{256} << 10;
constexpr size_t kMostHeldBytes = size_t{8} << 20;

}  // namespace

absl::Status WriteFully(int descriptor, std::string_view bytes, std::string_view what) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (const int error = errno; written >= 0) {
      bytes.remove_prefix(written);
    } else if (error == EAGAIN) {  // Another process may have made a shared pipe non-blocking.
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (error != EINTR) {
      return absl::ErrnoToStatus(error, absl::StrCat("cannot write to ", ToAbsl(what)));
    }
  }
  return absl::OkStatus();
}

absl::Status WriteToStandardOutput(std::string_view bytes) {
  return WriteFully(STDOUT_FILENO, bytes, "standard output");
}

Output::Output(Writer writer) : writer_(std::move(writer)) { Grow(kFirstBufferBytes); }

absl::Status Output::Flush() {
  if (turn_ != nullptr) status_.Update(std::exchange(turn_, nullptr)->Wait());
  if (status_.ok() && held() > 0) status_ = writer_({buffer_.get(), held()});
  bytes_written_ += held();
  cursor_ = buffer_.get();
  return status_;
}

void Output::MakeRoom(size_t bytes) {
  const size_t capacity = end_ - buffer_.get();
  if (turn_ == nullptr || turn_->HasCome() || capacity >= kMostHeldBytes) Flush().IgnoreError();
  if (held() + bytes > capacity) Grow(std::max(held() + bytes, capacity * 2));
}

void Output::Grow(size_t capacity) {
  auto larger = std::make_unique_for_overwrite<char[]>(capacity);
  cursor_ = std::copy(buffer_.get(), cursor_, larger.get());
  buffer_ = std::move(larger);
  end_ = buffer_.get() + capacity;
}

}  // namespace rif
