#include "core/input/bytes/byte_stream.h"

#include <fcntl.h>

#include <algorithm>
#include <cstring>

#include "core/base/descriptor.h"

namespace rif {
namespace {

class FileSource : public ByteSource {
 public:
  FileSource(Descriptor file, std::string path, uint64_t* bytes_read)
      : file_(std::move(file)), path_(std::move(path)), bytes_read_(bytes_read) {}

  absl::StatusOr<size_t> Read(std::span<char> space) override {
    ssize_t count = 0;
    while ((count = read(file_.get(), space.data(), space.size())) < 0) {
      if (errno != EINTR) return FileError("read", path_);
    }
    if (bytes_read_ != nullptr) *bytes_read_ += count;
    return count;
  }

 private:
  const Descriptor file_;
  const std::string path_;
  uint64_t* const bytes_read_;
};

class MemorySource : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes) : bytes_(bytes) {}
  absl::StatusOr<size_t> Read(std::span<char> space) override {
    const size_t count = bytes_.copy(space.data(), space.size());
    bytes_.remove_prefix(count);
    return count;
  }

 private:
  std::string_view bytes_;
};

}  // namespace

ByteStream ByteStream::Over(std::string_view bytes, std::string path) {
  return {std::make_unique<MemorySource>(bytes), std::move(path)};
}

absl::StatusOr<ByteStream> ByteStream::Open(const std::string& path, uint64_t* bytes_read) {
  Descriptor file(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.valid()) return FileError("open", path);
  return ByteStream(std::make_unique<FileSource>(std::move(file), path, bytes_read), path);
}

void ByteStream::Fill(size_t wanted) {
  constexpr size_t kReadBytes = 1 << 16;
  if (source_ == nullptr) return;
  if (begin_ == end_) begin_ = end_ = 0;
  if (begin_ + wanted + kReadBytes > capacity_) {
    std::unique_ptr<char[]> larger;
    if (wanted + kReadBytes > capacity_) {
      capacity_ = std::max(2 * capacity_, wanted + 2 * kReadBytes);
      larger = std::make_unique_for_overwrite<char[]>(capacity_);
    }
    if (end_ > begin_)
      std::memmove(larger ? larger.get() : buffer_.get(), buffer_.get() + begin_, end_ - begin_);
    if (larger) buffer_ = std::move(larger);
    end_ -= begin_;
    begin_ = 0;
  }
  while (source_ != nullptr && end_ - begin_ < wanted) {
    const absl::StatusOr<size_t> count = source_->Read({buffer_.get() + end_, capacity_ - end_});
    status_ = count.status();
    end_ += count.value_or(0);
    if (count.value_or(0) == 0) source_.reset();
  }
}

}  // namespace rif
