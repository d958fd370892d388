// Buffered writing of results.
#ifndef RIF_CLIENT_ROWS_OUTPUT_H_
#define RIF_CLIENT_ROWS_OUTPUT_H_

#include <bit>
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

inline constexpr size_t kMostDigits = 20;

// Writes a number in decimal, and returns its end. There must be room for kMostDigits.
inline char* WriteNumber(char* first, uint64_t number) {
  if (number >= 100'000'000) return std::to_chars(first, first + kMostDigits, number).ptr;
  // Splits 8 digits into halves, quarters and eighths, each time with one multiplication for all.
  const uint64_t fours = number / 10'000 | number % 10'000 << 32;
  const uint64_t high_twos = (fours * 10'486 >> 20) & 0x7f'0000'007f;
  const uint64_t twos = high_twos | (fours - 100 * high_twos) << 16;
  const uint64_t tens = (twos * 103 >> 10) & 0xf'000f'000f'000f;
  const uint64_t digits = tens | (twos - 10 * tens) << 8;
  const unsigned zeros = std::countr_zero(digits | uint64_t{1} << 56) / 8;
  const uint64_t text = (digits | 0x3030'3030'3030'3030) >> 8 * zeros;
  std::memcpy(first, &text, sizeof text);
  return first + 8 - zeros;
}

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
  void AppendNumber(uint64_t number) { cursor_ = WriteNumber(Reserve(kMostDigits), number); }

  // Gives room for so many bytes. Advance then takes the end of what was written there.
  char* Reserve(size_t bytes) {
    if (static_cast<size_t>(end_ - cursor_) < bytes) MakeRoom(bytes);
    return cursor_;
  }
  void Advance(char* end) { cursor_ = end; }

  absl::Status Flush();
  const absl::Status& status() const { return status_; }
  uint64_t bytes_appended() const { return bytes_written_ + held(); }

 private:
  static constexpr size_t kSmallBytes = 1024;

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
