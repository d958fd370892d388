// Opens the input files in turn, with the members of an archive in its place.
#ifndef RIF_CORE_INPUT_DOCUMENTS_INPUT_WALK_H_
#define RIF_CORE_INPUT_DOCUMENTS_INPUT_WALK_H_

#include <cstdint>
#include <map>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "core/input/bytes/archive_reader.h"
#include "core/input/bytes/byte_stream.h"
#include "core/input/bytes/hard_links.h"
#include "core/input/documents/file_notes.h"
#include "core/input/documents/input_files.h"

namespace rif {

class InputWalk {
 public:
  // Gives a file's bytes, decompressed if asked or if the user named it. May be called once.
  using Open = absl::FunctionRef<absl::StatusOr<ByteStream>(bool decompress)>;
  using Visit = absl::FunctionRef<absl::Status(const InputFile&, Open)>;

  // Only an archive that the user named is opened, and only if `open_archives`.
  InputWalk(std::vector<InputFile> files, bool open_archives, FileNotes& notes);

  // Uses up nothing, and so sees only the first megabytes of a pipe.
  absl::Status Preview(Visit visit);
  absl::Status Read(Visit visit);

  uint64_t bytes_read() const { return bytes_read_; }
  uint64_t total_bytes() const { return total_bytes_; }  // 0 if unknown.

 private:
  absl::Status VisitFile(const InputFile& file, bool preview, Visit visit);
  absl::Status VisitOpened(const InputFile& file, ByteStream stream, bool preview, Visit visit);
  absl::StatusOr<ByteStream> FollowHardLink(const InputFile& archive, const std::string& target,
                                            const std::string& path);

  const std::vector<InputFile> files_;
  const bool open_archives_;
  FileNotes& notes_;
  std::map<const InputFile*, ByteStream> pipes_;  // Those that have been previewed.
  const InputFile* linked_archive_ = nullptr;     // The last that had a hard link.
  HardLinkTargets link_targets_;
  uint64_t bytes_read_ = 0;
  uint64_t total_bytes_ = 0;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_INPUT_WALK_H_
