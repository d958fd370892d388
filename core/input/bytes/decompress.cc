#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zstd.h>

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/bytes/byte_stream.h"
#include "core/input/limits.h"

namespace rif {
namespace {

using namespace std::string_view_literals;

// A codec decodes one member. Its Step takes from `input` and writes to the start of `space`.
struct CodecStep {
  size_t input_left;
  size_t space_left;
  bool ended;
  bool failed;
};

struct GzipCodec {
  static constexpr const char* kName = "gzip";
  GzipCodec() {
    isal_inflate_init(&state);
    state.crc_flag = ISAL_GZIP;
  }
  CodecStep Step(std::string_view input, std::span<char> space) {
    state.next_in = reinterpret_cast<uint8_t*>(const_cast<char*>(input.data()));
    state.avail_in = input.size();
    state.next_out = reinterpret_cast<uint8_t*>(space.data());
    state.avail_out = space.size();
    const bool failed = isal_inflate(&state) != ISAL_DECOMP_OK;
    return {state.avail_in, state.avail_out, state.block_state == ISAL_BLOCK_FINISH, failed};
  }
  inflate_state state;
};

struct XzCodec {
  static constexpr const char* kName = "xz";
  XzCodec() : ready(lzma_stream_decoder(&state, UINT64_MAX, 0) == LZMA_OK) {}
  ~XzCodec() { lzma_end(&state); }
  CodecStep Step(std::string_view input, std::span<char> space) {
    state.next_in = reinterpret_cast<const uint8_t*>(input.data());
    state.avail_in = input.size();
    state.next_out = reinterpret_cast<uint8_t*>(space.data());
    state.avail_out = space.size();
    const lzma_ret result = ready ? lzma_code(&state, LZMA_RUN) : LZMA_MEM_ERROR;
    return {state.avail_in, state.avail_out, result == LZMA_STREAM_END,
            result != LZMA_OK && result != LZMA_STREAM_END && result != LZMA_BUF_ERROR};
  }
  lzma_stream state = LZMA_STREAM_INIT;
  bool ready;
};

struct ZstdCodec {
  static constexpr const char* kName = "zstd";
  // Repetitive collections are often compressed with --long=31.
  ZstdCodec() { ZSTD_DCtx_setParameter(state, ZSTD_d_windowLogMax, 31); }
  ~ZstdCodec() { ZSTD_freeDCtx(state); }
  CodecStep Step(std::string_view input, std::span<char> space) const {
    ZSTD_inBuffer in = {input.data(), input.size(), 0};
    ZSTD_outBuffer out = {space.data(), space.size(), 0};
    const size_t result = ZSTD_decompressStream(state, &out, &in);
    return {in.size - in.pos, out.size - out.pos, result == 0, ZSTD_isError(result) != 0};
  }
  ZSTD_DCtx* state = ZSTD_createDCtx();
};

struct Bzip2Codec {
  static constexpr const char* kName = "bzip2";
  Bzip2Codec() { BZ2_bzDecompressInit(&state, 0, 0); }
  ~Bzip2Codec() { BZ2_bzDecompressEnd(&state); }
  CodecStep Step(std::string_view input, std::span<char> space) {
    state.next_in = const_cast<char*>(input.data());
    state.avail_in = input.size();
    state.next_out = space.data();
    state.avail_out = space.size();
    const int result = BZ2_bzDecompress(&state);
    return {state.avail_in, state.avail_out, result == BZ_STREAM_END, result < 0};
  }
  bz_stream state = {};
};

// What is known of a gzip member before it is decoded.
struct GzipHeader {
  bool too_long = false;
  bool bgzf = false;
  bool ends_bgzf = false;
};

// Also brings the whole header to hand, since ISA-L cannot resume within one.
GzipHeader PeekGzipHeader(ByteStream& stream) {
  constexpr uint8_t kExtra = 4, kName = 8, kComment = 16;
  constexpr uint64_t kEmptyBgzfBlock = 28;
  const auto byte = [&](size_t at) -> uint8_t {
    const std::string_view bytes = stream.Peek(at + 1);
    return at < bytes.size() ? bytes[at] : 0;
  };
  const auto number = [&](size_t at) { return byte(at) + size_t{256} * byte(at + 1); };
  GzipHeader header;
  const uint8_t flags = byte(3);
  size_t end = 10;
  if ((flags & kExtra) != 0) {
    end = 12 + number(10);
    for (size_t field = 12; field + 6 <= end; field += 4 + number(field + 2)) {
      if (byte(field) != 'B' || byte(field + 1) != 'C' || number(field + 2) != 2) continue;
      header.bgzf = true;
      header.ends_bgzf = number(field + 4) + 1 == kEmptyBgzfBlock;
    }
  }
  for (const uint8_t text : {kName, kComment}) {
    while ((flags & text) != 0 && end <= kMaxGzipHeaderBytes && byte(end++) != 0) {
    }
  }
  header.too_long = end > kMaxGzipHeaderBytes;
  stream.Peek(end + 3);  // With its checksum.
  return header;
}

template <typename Codec>
class DecompressingSource : public ByteSource {
 public:
  explicit DecompressingSource(ByteStream stream) : stream_(std::move(stream)) {}

  absl::StatusOr<size_t> Read(std::span<char> space) override {
    // The codecs count in 32 bits.
    space = space.first(std::min<size_t>(space.size(), 1 << 30));
    while (codec_ != nullptr || StartMember()) {
      if (header_.too_long) return Broken("past the limit of 1 MiB for a header");
      const std::string_view input = stream_.Peek();
      RIF_RETURN_IF_ERROR(stream_.status());
      const CodecStep step = codec_->Step(input, space);
      Consume(input.size() - step.input_left);
      if (step.failed) return Broken("corrupt");
      if (step.ended) codec_.reset();
      if (step.space_left < space.size()) return space.size() - step.space_left;
      if (!step.ended && input.empty()) return Broken("truncated");
    }
    RIF_RETURN_IF_ERROR(stream_.status());
    if (header_.bgzf && !header_.ends_bgzf) return Broken("truncated: BGZF's end block is missing");
    return 0;
  }

 private:
  // Zero bytes may pad a member. False at the end.
  bool StartMember() {
    while (stream_.Peek().starts_with('\0')) Consume(1);
    if (stream_.Peek().empty()) return false;
    if constexpr (std::is_same_v<Codec, GzipCodec>) header_ = PeekGzipHeader(stream_);
    codec_ = std::make_unique<Codec>();
    return true;
  }
  void Consume(size_t bytes) {
    stream_.Skip(bytes);
    offset_ += bytes;
  }
  absl::Status Broken(const char* how) const {
    return absl::DataLossError(absl::StrCat(Quote(stream_.path()), ": the ", Codec::kName,
                                            " data is ", how, " at byte ", offset_));
  }

  ByteStream stream_;
  std::unique_ptr<Codec> codec_;
  GzipHeader header_;  // Of the latest member.
  uint64_t offset_ = 0;
};

template <typename Codec>
ByteStream Through(ByteStream stream) {
  std::string path = stream.path();
  return {std::make_unique<DecompressingSource<Codec>>(std::move(stream)), std::move(path)};
}

}  // namespace

ByteStream Decompressed(ByteStream stream) {
  // Most text is told from its first bytes, so that a line on a pipe is not kept waiting.
  if (stream.Peek().empty()) return stream;
  const char first = stream.Peek()[0];
  // zstd may start with a frame to be skipped, of which there are 16 kinds.
  const bool skippable = (first & 0xf0) == 0x50 && stream.Peek(2).substr(1, 1) == "*";
  if (!skippable && "\x1f\xfd(B"sv.find(first) == std::string_view::npos) return stream;
  const std::string_view head = stream.Peek(10);
  if (head.starts_with("\x1f\x8b")) return Through<GzipCodec>(std::move(stream));
  if (head.starts_with("\xfd"
                       "7zXZ\0"sv))
    return Through<XzCodec>(std::move(stream));
  if (head.starts_with("(\xb5/\xfd") || (skippable && head.substr(1, 3) == "*M\x18"))
    return Through<ZstdCodec>(std::move(stream));
  if (head.starts_with("BZh") && head.size() >= 10 &&
      (head.substr(4, 6) == "1AY&SY" || head.substr(4, 6) == "\x17rE8P\x90")) {
    return Through<Bzip2Codec>(std::move(stream));
  }
  return stream;
}

}  // namespace rif
