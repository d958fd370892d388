// Writes the container: named, checksummed, packed arrays.
#ifndef RIF_CORE_FORMAT_CONTAINER_WRITER_H_
#define RIF_CORE_FORMAT_CONTAINER_WRITER_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/base/packed_array.h"
#include "core/format/atomic_file.h"
#include "core/format/layout.h"

namespace rif {

// Each section goes to disk as it is added. After a failed write the rest do nothing, and status()
// and Commit() give the error.
class ContainerWriter {
 public:
  static absl::StatusOr<ContainerWriter> Create(const std::string& path);

  // Names have at most 31 bytes. Readers skip an optional section that they do not know.
  void Add(const std::string& name, const PackedArray& array, bool required = true);
  void AddBytes(const std::string& name, std::string_view bytes, bool required = true);
  // Scalars, 64 bits each.
  void AddFields(const std::string& name, const std::vector<uint64_t>& fields,
                 bool required = true);

  const absl::Status& status() const { return status_; }

  // Makes the file appear at its path.
  absl::Status Commit();

  // Complete after Commit.
  const std::string& warning() const { return file_->warning(); }
  const FileHeader& header() const { return header_; }
  std::span<const SectionEntry> table() const { return table_; }

 private:
  explicit ContainerWriter(std::unique_ptr<AtomicFile> file) : file_(std::move(file)) {}
  void Append(std::string_view bytes);
  void Flush();

  std::unique_ptr<AtomicFile> file_;
  absl::Status status_;
  FileHeader header_ = {.file_bytes = sizeof(FileHeader)};
  std::vector<SectionEntry> table_;
  std::string unwritten_ = std::string(sizeof(FileHeader), 0);  // The end of the file so far.
};

}  // namespace rif

#endif  // RIF_CORE_FORMAT_CONTAINER_WRITER_H_
