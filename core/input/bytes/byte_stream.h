// Buffered reading of a file or pipe, through any decoders.
#ifndef RIF_CORE_INPUT_BYTES_BYTE_STREAM_H_
#define RIF_CORE_INPUT_BYTES_BYTE_STREAM_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace rif {

class ByteSource {
 public:
  virtual ~ByteSource() = default;
  // Fills the start of `space`, which has at least 16 bytes, without waiting for more than one
  // byte. Returns 0 only at the end.
  virtual absl::StatusOr<size_t> Read(std::span<char> space) = 0;
};

// A failed stream seems to end, so check status() whenever it does.
class ByteStream {
 public:
  // The bytes as stored; "-" is standard input. Adds what it reads to `*bytes_read`, if given.
  static absl::StatusOr<ByteStream> Open(const std::string& path, uint64_t* bytes_read = nullptr);
  // Reads bytes that must outlive it, such as the head of another stream.
  static ByteStream Over(std::string_view bytes, std::string path);
  ByteStream(std::unique_ptr<ByteSource> source, std::string path)
      : source_(std::move(source)), path_(std::move(path)) {}

  // The unread bytes at hand: at least `wanted` unless the stream ends first. Valid until a later
  // Peek has to read.
  std::string_view Peek(size_t wanted = 1) {
    if (end_ - begin_ < wanted) Fill(wanted);
    return {buffer_.get() + begin_, end_ - begin_};
  }
  void Skip(size_t bytes) { begin_ += bytes; }
  // Whatever has arrived; empty at the end.
  std::string_view Take() {
    const std::string_view bytes = Peek();
    Skip(bytes.size());
    return bytes;
  }

  const absl::Status& status() const { return status_; }
  const std::string& path() const { return path_; }

 private:
  void Fill(size_t wanted);

  std::unique_ptr<ByteSource> source_;  // Null after the end.
  std::string path_;
  absl::Status status_;
  std::unique_ptr<char[]> buffer_;
  size_t capacity_ = 0;
  size_t begin_ = 0;
  size_t end_ = 0;
};

// Undoes gzip, xz, zstd or bzip2 if the content starts like one. Members may be concatenated.
// BGZF must end with its empty block.
ByteStream Decompressed(ByteStream stream);

// Turns UTF-16 into UTF-8, drops a byte-order mark, and makes every line end in "\n". With
// `keep_inner_returns`, a lone "\r" ends a line only in text that does not start with "\n" lines.
ByteStream AsPlainText(ByteStream stream, bool keep_inner_returns = false);

}  // namespace rif

#endif  // RIF_CORE_INPUT_BYTES_BYTE_STREAM_H_
