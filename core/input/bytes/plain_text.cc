#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/bytes/byte_stream.h"

namespace rif {
namespace {

using namespace std::string_view_literals;

class TranscodingSource : public ByteSource {
 public:
  TranscodingSource(ByteStream stream, const char* encoding)
      : stream_(std::move(stream)),
        encoding_(encoding),
        converter_(iconv_open("UTF-8", encoding)) {}
  ~TranscodingSource() override {
    if (usable()) iconv_close(converter_);
  }

  absl::StatusOr<size_t> Read(std::span<char> space) override {
    const std::string_view input = stream_.Peek(4);
    RIF_RETURN_IF_ERROR(stream_.status());
    if (input.empty()) return 0;
    char* from = const_cast<char*>(input.data());
    size_t from_left = input.size();
    char* to = space.data();
    size_t to_left = space.size();
    if (usable()) iconv(converter_, &from, &from_left, &to, &to_left);
    stream_.Skip(input.size() - from_left);
    if (to_left < space.size()) return space.size() - to_left;
    return absl::DataLossError(Quote(stream_.path()) + " starts as " + encoding_ +
                               " but cannot be read as such; save it as UTF-8");
  }

 private:
  bool usable() const { return converter_ != reinterpret_cast<iconv_t>(-1); }

  ByteStream stream_;
  const char* encoding_;
  iconv_t converter_;
};

class LineEndSource : public ByteSource {
 public:
  LineEndSource(ByteStream stream, bool lone_return_ends_line)
      : stream_(std::move(stream)), lone_return_ends_line_(lone_return_ends_line) {}

  absl::StatusOr<size_t> Read(std::span<char> space) override {
    const size_t available = stream_.Peek().size();
    RIF_RETURN_IF_ERROR(stream_.status());
    size_t size = 0;
    for (size_t left = std::min(available, space.size()); left > 0;) {
      const std::string_view bytes = stream_.Peek().substr(0, left);
      const size_t plain = std::min(bytes.find('\r'), bytes.size());
      size += bytes.copy(space.data() + size, plain);
      stream_.Skip(plain);
      if (plain == left) break;
      const std::string_view next = stream_.Peek(2).substr(1, 1);
      const size_t ending = next == "\n" ? 2 : 1;
      space[size++] = next.empty() || next == "\n" || lone_return_ends_line_ ? '\n' : '\r';
      stream_.Skip(ending);
      left -= std::min(left, plain + ending);
    }
    return size;
  }

 private:
  ByteStream stream_;
  const bool lone_return_ends_line_;
};

// By the byte-order mark, or else by the zero in every other byte of ASCII text.
const char* WideEncoding(std::string_view head) {
  if (head.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (head.starts_with("\xff\xfe")) return "UTF-16LE";
  if (head.starts_with("\xfe\xff")) return "UTF-16BE";
  head = head.substr(0, 64);
  if (head.size() < 4) return nullptr;
  const size_t zero_parity = head[0] == '\0' ? 0 : 1;
  for (size_t i = 0; i < head.size(); ++i) {
    const auto byte = static_cast<uint8_t>(head[i]);
    if (i % 2 == zero_parity ? byte != 0 : byte < '\t' || byte > '~') return nullptr;
  }
  return zero_parity == 0 ? "UTF-16BE" : "UTF-16LE";
}

}  // namespace

ByteStream AsPlainText(ByteStream stream, bool keep_inner_returns) {
  constexpr size_t kHeadBytes = 1 << 16;
  const std::string path = stream.path();
  if (const char* encoding = WideEncoding(stream.Peek(64))) {
    stream = ByteStream(std::make_unique<TranscodingSource>(std::move(stream), encoding), path);
  }
  if (stream.Peek(3).starts_with("\xef\xbb\xbf")) stream.Skip(3);
  const std::string_view head =
      keep_inner_returns ? stream.Peek(kHeadBytes).substr(0, kHeadBytes) : "";
  const bool lone_return_ends_line = head.find('\n') == std::string_view::npos;
  return {std::make_unique<LineEndSource>(std::move(stream), lone_return_ends_line), path};
}

}  // namespace rif
