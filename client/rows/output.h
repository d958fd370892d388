// Buffered writing of results.
#ifndef RIF_CLIENT_ROWS_OUTPUT_H_
#define RIF_CLIENT_ROWS_OUTPUT_H_

#include <charconv>
#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>
#include <string_view>

#include "absl/status/status.h"
#include "client/lib/pipeline.h"

namespace rif {

// Writes all of `bytes`. `what` names the destination in an error.
absl::Status WriteFully(int descriptor, std::string_view bytes, std::string_view what);
absl::Status WriteToStandardOutput(std::string_view bytes);

// After a failed write it discards what it is given, and status() and Flush() report the failure.
class Output {
 public:
  using Writer = std::function<absl::Status(std::string_view)>;

  explicit Output(Writer writer = WriteToStandardOutput);

  // Writes nothing before `turn`: the buffer grows to a bound, and then appending blocks. The turn
  // must live until the next Flush.
  void HoldUntil(const client::Turn& turn) { turn_ = &turn; }

  void Append(char byte) {
    *Reserve(1) = byte;
    ++cursor_;
  }
  void Append(std::string_view bytes) {
    if (bytes.size() > kSmallBytes && !status_.ok()) return;
    std::memcpy(Reserve(bytes.size()), bytes.data(), bytes.size());
    cursor_ += bytes.size();
  }
  void AppendNumber(uint64_t number) {
    constexpr size_t kMostDigits = 20;
    char* first = Reserve(kMostDigits);
    cursor_ = std::to_chars(first, first + kMostDigits, number).ptr;
  }

  absl::Status Flush();
  const absl::Status& status() const { return status_; }
  uint64_t bytes_appended() const { return bytes_written_ + held(); }

 private:
  static constexpr size_t kSmallBytes = 1024;

  char* Reserve(size_t bytes) {
    if (static_cast<size_t>(end_ - cursor_) < bytes) MakeRoom(bytes);
    return cursor_;
  }
  size_t held() const { return cursor_ - buffer_.get(); }
  void MakeRoom(size_t bytes);
  void Grow(size_t capacity);

  Writer writer_;
  const client::Turn* turn_ = nullptr;
  std::unique_ptr<char[]> buffer_;
  char* cursor_ = nullptr;
  char* end_ = nullptr;
  uint64_t bytes_written_ = 0;
  absl::Status status_;
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_OUTPUT_H_
