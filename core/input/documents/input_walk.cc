#include "core/input/documents/input_walk.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/base/status_macros.h"
#include "core/input/documents/sniff.h"

namespace rif {

InputWalk::InputWalk(std::vector<InputFile> files, bool open_archives, FileNotes& notes)
    : files_(std::move(files)), open_archives_(open_archives), notes_(notes) {
  if (!std::ranges::all_of(files_, &InputFile::regular)) return;
  for (const InputFile& file : files_) total_bytes_ += file.bytes;
}

absl::Status InputWalk::Preview(Visit visit) {
  constexpr size_t kPreviewedArchiveBytes = 1 << 24;
  for (const InputFile& file : files_) {
    if (file.regular) {
      RIF_RETURN_IF_ERROR(VisitFile(file, true, visit));
      continue;
    }
    RIF_ASSIGN_OR_RETURN(ByteStream opened, ByteStream::Open(file.path, &bytes_read_));
    ByteStream& pipe = pipes_.emplace(&file, Decompressed(std::move(opened))).first->second;
    const size_t wanted =
        open_archives_ && ArchiveReader::Recognises(pipe) ? kPreviewedArchiveBytes : kSniffedBytes;
    const std::string_view head = pipe.Peek(wanted);
    RIF_RETURN_IF_ERROR(pipe.status());
    const absl::Status status = VisitOpened(file, ByteStream::Over(head, file.path), true, visit);
    // The head of an archive seems truncated. Any true fault is met again.
    if (head.size() < kPreviewedArchiveBytes) RIF_RETURN_IF_ERROR(status);
  }
  return absl::OkStatus();
}

absl::Status InputWalk::Read(Visit visit) {
  for (const InputFile& file : files_) {
    auto pipe = pipes_.extract(&file);
    RIF_RETURN_IF_ERROR(pipe ? VisitOpened(file, std::move(pipe.mapped()), false, visit)
                             : VisitFile(file, false, visit));
  }
  return absl::OkStatus();
}

absl::Status InputWalk::VisitFile(const InputFile& file, bool preview, Visit visit) {
  const auto open = [&](bool decompress) -> absl::StatusOr<ByteStream> {
    RIF_ASSIGN_OR_RETURN(ByteStream stream,
                         ByteStream::Open(file.path, preview ? nullptr : &bytes_read_));
    return decompress || file.by_name ? Decompressed(std::move(stream)) : std::move(stream);
  };
  if (!file.by_name || !open_archives_) return visit(file, open);
  RIF_ASSIGN_OR_RETURN(ByteStream stream, open(true));
  return VisitOpened(file, std::move(stream), preview, visit);
}

absl::Status InputWalk::VisitOpened(const InputFile& file, ByteStream stream, bool preview,
                                    Visit visit) {
  if (!open_archives_ || !ArchiveReader::Recognises(stream)) {
    return visit(file, [&](bool) -> absl::StatusOr<ByteStream> { return std::move(stream); });
  }
  RIF_ASSIGN_OR_RETURN(const auto archive, ArchiveReader::Open(std::move(stream), file.regular));
  std::set<std::string> special;
  while (true) {
    RIF_ASSIGN_OR_RETURN(const std::optional<ArchiveMember> member, archive->Next());
    if (!member) return absl::OkStatus();
    const std::string path = (file.path == "-" ? "stdin" : file.path) + "/" + member->name;
    if (!member->regular && (member->hard_link.empty() || special.contains(member->hard_link))) {
      special.insert(member->name);
      if (!preview) notes_.Add("skipped", path, "a symbolic link or a special file in an archive");
      continue;
    }
    const InputFile inner = {
        .path = path, .name = member->name, .root = file.path, .in_archive = true};
    RIF_RETURN_IF_ERROR(visit(inner, [&](bool decompress) -> absl::StatusOr<ByteStream> {
      RIF_ASSIGN_OR_RETURN(ByteStream content, member->regular
                                                   ? archive->Content(path)
                                                   : FollowHardLink(file, member->hard_link, path));
      return decompress ? Decompressed(std::move(content)) : std::move(content);
    }));
  }
}

absl::StatusOr<ByteStream> InputWalk::FollowHardLink(const InputFile& archive,
                                                     const std::string& target,
                                                     const std::string& path) {
  if (!archive.regular) {
    return absl::InvalidArgumentError(
        Quote(path) +
        " is a hard link, which cannot be followed in a pipe; give the archive by its name, or "
        "make it with `tar --hard-dereference`");
  }
  if (linked_archive_ != &archive) {
    RIF_ASSIGN_OR_RETURN(link_targets_, HardLinkTargets::Collect(archive.path));
    linked_archive_ = &archive;
  }
  return link_targets_.Open(target, path);
}

}  // namespace rif
