#include "core/format/compressor.h"

#include <archive.h>
#include <archive_entry.h>
#include <isa-l/igzip_lib.h>

#include <cstring>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"

namespace rif {
namespace {

class PlainWriter final : public Compressor {
 public:
  explicit PlainWriter(Writer writer) : writer_(std::move(writer)) {}
  absl::Status Write(std::string_view bytes) override { return writer_(bytes); }
  absl::Status Finish() override { return absl::OkStatus(); }

 private:
  Writer writer_;
};

// Gzip members of at most 64 KiB, each of which has its size in its header.
class BgzfWriter final : public Compressor {
 public:
  explicit BgzfWriter(Writer writer) : writer_(std::move(writer)) {}

  absl::Status Write(std::string_view bytes) override {
    while (!bytes.empty()) {
      const std::string_view part = bytes.substr(0, kBlockText - text_.size());
      text_ += part;
      bytes.remove_prefix(part.size());
      if (text_.size() == kBlockText) RIF_RETURN_IF_ERROR(WriteBlock());
    }
    return absl::OkStatus();
  }

  absl::Status Finish() override {
    if (!text_.empty()) RIF_RETURN_IF_ERROR(WriteBlock());
    return writer_(std::string(kHeader) + std::string("\x1b\0\3\0\0\0\0\0\0\0\0\0", 12));
  }

 private:
  static constexpr size_t kBlockText = 0xff00;
  static constexpr std::string_view kHeader = {"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0", 16};

  absl::Status WriteBlock() {
    std::string block(kHeader);
    block.resize(1 << 16);
    isal_deflate_stateless_init(stream_.get());
    stream_->gzip_flag = IGZIP_GZIP_NO_HDR;
    stream_->end_of_stream = 1;
    stream_->level = 2;
    stream_->level_buf = memory_.data();
    stream_->level_buf_size = memory_.size();
    stream_->next_in = reinterpret_cast<uint8_t*>(text_.data());
    stream_->avail_in = text_.size();
    stream_->next_out = reinterpret_cast<uint8_t*>(&block[kHeader.size() + 2]);
    stream_->avail_out = block.size() - kHeader.size() - 2;
    if (isal_deflate_stateless(stream_.get()) != COMP_OK)
      return absl::InternalError("cannot compress a block");
    block.erase(block.size() - stream_->avail_out);
    const uint16_t last = block.size() - 1;
    std::memcpy(&block[kHeader.size()], &last, sizeof last);
    text_.clear();
    return writer_(block);
  }

  Writer writer_;
  std::string text_;
  std::unique_ptr<isal_zstream> stream_ = std::make_unique<isal_zstream>();
  std::vector<uint8_t> memory_ = std::vector<uint8_t>(ISAL_DEF_LVL2_DEFAULT);
};

class FilterWriter final : public Compressor {
 public:
  explicit FilterWriter(Writer writer) : writer_(std::move(writer)) {}
  ~FilterWriter() override {
    status_.Update(absl::CancelledError("nothing more is to be written"));
    archive_write_free(archive_);
  }

  absl::Status Begin(int (*add_filter)(archive*)) {
    const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(),
                                                                              archive_entry_free);
    archive_entry_set_filetype(entry.get(), AE_IFREG);
    return Outcome(add_filter(archive_) == ARCHIVE_OK &&
                   archive_write_set_format_raw(archive_) == ARCHIVE_OK &&
                   archive_write_set_bytes_in_last_block(archive_, 1) == ARCHIVE_OK &&
                   archive_write_open(archive_, this, nullptr, Take, nullptr) == ARCHIVE_OK &&
                   archive_write_header(archive_, entry.get()) == ARCHIVE_OK);
  }
  absl::Status Write(std::string_view bytes) override {
    return Outcome(archive_write_data(archive_, bytes.data(), bytes.size()) == std::ssize(bytes));
  }
  absl::Status Finish() override { return Outcome(archive_write_close(archive_) == ARCHIVE_OK); }

 private:
  static la_ssize_t Take(archive* /*archive*/, void* self, const void* bytes, size_t size) {
    auto& filter = *static_cast<FilterWriter*>(self);
    if (filter.status_.ok())
      filter.status_ = filter.writer_({static_cast<const char*>(bytes), size});
    return filter.status_.ok() ? static_cast<la_ssize_t>(size) : -1;
  }
  absl::Status Outcome(bool succeeded) const {
    if (succeeded || !status_.ok()) return status_;
    const char* cause = archive_error_string(archive_);
    return absl::InternalError(
        absl::StrCat("cannot compress: ", cause != nullptr ? cause : "out of memory"));
  }

  Writer writer_;
  absl::Status status_;
  archive* const archive_ = archive_write_new();
};

}  // namespace

absl::StatusOr<std::unique_ptr<Compressor>> Compressor::For(const std::string& path,
                                                            Writer writer) {
  const auto is = [&](const char* suffix) { return absl::EndsWithIgnoreCase(path, suffix); };
  if (is(".gz") || is(".bgz")) return std::make_unique<BgzfWriter>(std::move(writer));
  const auto add_filter = is(".xz")    ? archive_write_add_filter_xz
                          : is(".zst") ? archive_write_add_filter_zstd
                          : is(".bz2") ? archive_write_add_filter_bzip2
                                       : nullptr;
  if (add_filter == nullptr) return std::make_unique<PlainWriter>(std::move(writer));
  auto filter = std::make_unique<FilterWriter>(std::move(writer));
  RIF_RETURN_IF_ERROR(filter->Begin(add_filter));
  return filter;
}

}  // namespace rif
