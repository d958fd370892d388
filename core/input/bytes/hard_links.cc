#include "core/input/bytes/hard_links.h"

#include <fcntl.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "absl/functional/function_ref.h"
#include "core/base/status_macros.h"
#include "core/input/bytes/archive_reader.h"

namespace rif {
namespace {

class ExtentSource : public ByteSource {
 public:
  ExtentSource(int file, uint64_t begin, uint64_t end) : file_(file), next_(begin), end_(end) {}

  absl::StatusOr<size_t> Read(std::span<char> space) override {
    const ssize_t count = pread(file_, space.data(), std::min(space.size(), end_ - next_), next_);
    if (count < 0) return absl::ErrnoToStatus(errno, "cannot read a temporary file");
    next_ += count;
    return count;
  }

 private:
  const int file_;
  uint64_t next_;
  const uint64_t end_;
};

absl::Status ForEachMember(
    const std::string& path,
    absl::FunctionRef<absl::Status(const ArchiveMember&, ArchiveReader&)> visit) {
  RIF_ASSIGN_OR_RETURN(ByteStream stream, ByteStream::Open(path));
  RIF_ASSIGN_OR_RETURN(const auto archive,
                       ArchiveReader::Open(Decompressed(std::move(stream)), true));
  while (true) {
    RIF_ASSIGN_OR_RETURN(const std::optional<ArchiveMember> member, archive->Next());
    if (!member) return absl::OkStatus();
    RIF_RETURN_IF_ERROR(visit(*member, *archive));
  }
}

}  // namespace

absl::StatusOr<HardLinkTargets> HardLinkTargets::Collect(const std::string& archive) {
  std::set<std::string> wanted;
  RIF_RETURN_IF_ERROR(ForEachMember(archive, [&](const ArchiveMember& member, ArchiveReader&) {
    if (!member.hard_link.empty()) wanted.insert(member.hard_link);
    return absl::OkStatus();
  }));
  const char* variable = std::getenv("TMPDIR");
  const std::string folder = variable != nullptr ? variable : "/tmp";
  const auto failure = [&] { return FileError("keep an archive's hard-linked files in", folder); };
  std::string name = folder + "/rif-XXXXXX";
  HardLinkTargets targets;
  targets.copies_ = Descriptor(mkostemp(name.data(), O_CLOEXEC));
  if (!targets.copies_.valid() || unlink(name.c_str()) != 0) return failure();
  uint64_t size = 0;
  RIF_RETURN_IF_ERROR(
      ForEachMember(archive, [&](const ArchiveMember& member, ArchiveReader& reader) {
        if (!member.regular || !wanted.contains(member.name)) return absl::OkStatus();
        const uint64_t begin = size;
        ByteStream content = reader.Content(archive);
        for (std::string_view bytes; !(bytes = content.Peek()).empty();) {
          const ssize_t written = write(targets.copies_.get(), bytes.data(), bytes.size());
          if (written < 0) return failure();
          content.Skip(written);
          size += written;
        }
        targets.extents_[member.name] = {begin, size};
        return content.status();
      }));
  return targets;
}

absl::StatusOr<ByteStream> HardLinkTargets::Open(const std::string& target,
                                                 const std::string& path) const {
  const auto found = extents_.find(target);
  if (found == extents_.end())
    return absl::NotFoundError(Quote(path) + " is a hard link to " + Quote(target) +
                               ", which is no file of its archive");
  const auto [begin, end] = found->second;
  return ByteStream(std::make_unique<ExtentSource>(copies_.get(), begin, end), path);
}

}  // namespace rif
