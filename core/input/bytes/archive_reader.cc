#include "core/input/bytes/archive_reader.h"

#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/limits.h"

namespace rif {
namespace {

constexpr size_t kTarBlock = 512;

bool StartsZip(std::string_view head) {
  return head.starts_with("PK\3\4") || head.starts_with("PK\5\6");
}

std::string_view MemberName(const char* stored) {
  std::string_view name = stored == nullptr ? "" : stored;
  while (name.starts_with("./")) name.remove_prefix(2);
  return name;
}

// libarchive turns names into the thread's encoding, and drops those that it cannot.
class Utf8Scope {
 public:
  Utf8Scope() {
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    before_ = uselocale(utf8);
  }
  Utf8Scope(const Utf8Scope&) = delete;
  ~Utf8Scope() { uselocale(before_); }

 private:
  locale_t before_;
};

class LibarchiveReader final : public ArchiveReader {
 public:
  explicit LibarchiveReader(ByteStream stream) : stream_(std::move(stream)) {}

  absl::Status Begin(bool rereadable) {
    const Utf8Scope scope;
    zip_ = StartsZip(stream_.Peek(4));
    int result = ARCHIVE_OK;
    if (zip_ && rereadable) {
      archive_read_support_format_zip_seekable(archive_.get());
      result = archive_read_open_filename(archive_.get(), stream_.path().c_str(), 1 << 16);
    } else {
      (zip_ ? archive_read_support_format_zip_streamable
            : archive_read_support_format_tar)(archive_.get());
      if (!zip_) archive_read_set_options(archive_.get(), "read_concatenated_archives");
      result = archive_read_open(archive_.get(), this, nullptr, Supply, nullptr);
    }
    return result < ARCHIVE_WARN ? Broken() : absl::OkStatus();
  }

  absl::StatusOr<std::optional<ArchiveMember>> Next() override {
    const Utf8Scope scope;
    while (true) {
      if (members_ > 0 && archive_read_data_skip(archive_.get()) < ARCHIVE_WARN) return Broken();
      const int64_t end_of_last = archive_filter_bytes(archive_.get(), 0);
      archive_entry* entry = nullptr;
      const int result = archive_read_next_header(archive_.get(), &entry);
      if (result == ARCHIVE_EOF) {
        RIF_RETURN_IF_ERROR(stream_.status());
        if (zip_ || supplied_ >= end_of_last + kTarBlock) return std::nullopt;
        return Refusal("it is truncated: the blocks that end a tar archive are missing");
      }
      // A warning is about a name in an unknown encoding, which then keeps its bytes.
      if (result != ARCHIVE_OK && result != ARCHIVE_WARN) return Broken();
      if (++members_ > kMaxArchiveMembers)
        return Refusal(absl::StrCat("it has more members than the limit of ", kMaxArchiveMembers));
      if (archive_entry_filetype(entry) != AE_IFDIR) return Describe(entry);
    }
  }

  ByteStream Content(std::string path) override {
    return {std::make_unique<MemberSource>(*this), std::move(path)};
  }

 private:
  class MemberSource : public ByteSource {
   public:
    explicit MemberSource(LibarchiveReader& reader) : reader_(reader) {}
    absl::StatusOr<size_t> Read(std::span<char> space) override {
      const la_ssize_t count =
          archive_read_data(reader_.archive_.get(), space.data(), space.size());
      if (count < 0) return reader_.Broken();
      return count;
    }

   private:
    LibarchiveReader& reader_;
  };

  static la_ssize_t Supply(archive* /*archive*/, void* self, const void** bytes) {
    auto& reader = *static_cast<LibarchiveReader*>(self);
    const std::string_view taken = reader.stream_.Take();
    *bytes = taken.data();
    reader.supplied_ += taken.size();
    return taken.empty() && !reader.stream_.status().ok() ? -1 : std::ssize(taken);
  }

  absl::StatusOr<std::optional<ArchiveMember>> Describe(archive_entry* entry) const {
    const std::string_view name = MemberName(archive_entry_pathname(entry));
    const std::string_view link = MemberName(archive_entry_hardlink(entry));
    if (name.empty() || name.size() > kMaxNameBytes) {
      return Refusal(absl::StrCat("member ", members_,
                                  " has no name, or one longer than the limit of ", kMaxNameBytes,
                                  " bytes"));
    }
    if (archive_entry_is_encrypted(entry) != 0)
      return Refusal(Quote(name) + " is encrypted; unpack it first");
    // Its holes could stand for exabytes.
    if (archive_entry_sparse_count(entry) > 0)
      return Refusal(Quote(name) + " is sparse; unpack it first");
    return ArchiveMember{std::string(name),
                         archive_entry_filetype(entry) == AE_IFREG && link.empty(),
                         std::string(link)};
  }

  absl::Status Refusal(const std::string& problem) const {
    return absl::InvalidArgumentError(
        absl::StrCat("cannot read the archive ", Quote(stream_.path()), ": ", problem));
  }
  absl::Status Broken() const {
    RIF_RETURN_IF_ERROR(stream_.status());
    const char* cause = archive_error_string(archive_.get());
    return Refusal("it is truncated or corrupt" +
                   (cause == nullptr ? "" : " (" + Quote(cause) + ")"));
  }

  ByteStream stream_;
  const std::unique_ptr<archive, decltype(&archive_read_free)> archive_{archive_read_new(),
                                                                        archive_read_free};
  bool zip_ = false;
  uint64_t supplied_ = 0;
  uint64_t members_ = 0;
};

}  // namespace

bool ArchiveReader::Recognises(ByteStream& stream) {
  using namespace std::string_view_literals;
  const std::string& path = stream.path();
  const std::string_view head = stream.Peek(kTarBlock);
  if (StartsZip(head)) {
    return absl::EndsWithIgnoreCase(path, ".zip") ||
           path.find('.', path.rfind('/') + 1) == std::string::npos;
  }
  if (head.size() < kTarBlock) return false;
  const std::string_view magic = head.substr(257, 8);
  // The oldest form of tar has no mark.
  return magic.starts_with("ustar\0"sv) || magic == "ustar  \0"sv ||
         (absl::StrContains(path, ".tar") && magic == std::string(8, '\0'));
}

absl::StatusOr<std::unique_ptr<ArchiveReader>> ArchiveReader::Open(ByteStream stream,
                                                                   bool rereadable) {
  auto reader = std::make_unique<LibarchiveReader>(std::move(stream));
  RIF_RETURN_IF_ERROR(reader->Begin(rereadable));
  return reader;
}

}  // namespace rif
