// Streams the members of a tar or zip archive. Nothing is written to disk.
#ifndef RIF_CORE_INPUT_BYTES_ARCHIVE_READER_H_
#define RIF_CORE_INPUT_BYTES_ARCHIVE_READER_H_

#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "core/input/bytes/byte_stream.h"

namespace rif {

struct ArchiveMember {
  std::string name;       // As stored, without a leading "./". It may be no safe path.
  bool regular;           // Otherwise a link or a device. Folders are left out.
  std::string hard_link;  // The earlier member that has its bytes, if it has none of its own.
};

class ArchiveReader {
 public:
  // `stream` is decompressed. Many documents are zip files too, so those must be named *.zip.
  static bool Recognises(ByteStream& stream);
  // A zip file is read by its directory if `rereadable`, which says that its path can be opened
  // again.
  static absl::StatusOr<std::unique_ptr<ArchiveReader>> Open(ByteStream stream, bool rereadable);
  virtual ~ArchiveReader() = default;

  // Nothing at the end, once the archive has proved whole.
  virtual absl::StatusOr<std::optional<ArchiveMember>> Next() = 0;
  // The latest member's bytes, valid until Next. `path` names it in errors.
  virtual ByteStream Content(std::string path) = 0;
};

}  // namespace rif

#endif  // RIF_CORE_INPUT_BYTES_ARCHIVE_READER_H_
