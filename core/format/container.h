// Reads the container in place: named, checksummed, packed arrays.
#ifndef RIF_CORE_FORMAT_CONTAINER_H_
#define RIF_CORE_FORMAT_CONTAINER_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/base/packed_array.h"
#include "core/base/thread_pool.h"
#include "core/format/container_writer.h"
#include "core/format/layout.h"
#include "core/format/mapped_file.h"

namespace rif {

// Arrays stay valid while the container lives, also if it is moved. One thread asks for sections;
// the rest is thread-safe.
class Container {
 public:
  // Checks the header and the section table, but reads no section.
  static absl::StatusOr<Container> Open(const std::string& path);

  absl::Status VerifyChecksums(ThreadPool& pool) const;
  // Unavailable if what was read so far cannot be trusted.
  absl::Status CheckUnchanged() const;
  // Tells of most such changes, with no system call.
  bool HeaderChanged() const;

  bool Has(const std::string& name) const;
  absl::StatusOr<PackedArray> Array(const std::string& name) const;
  // Fails unless the section has `count` entries.
  absl::StatusOr<PackedArray> Array(const std::string& name, uint64_t count) const;
  // A copy of the section's `count` scalars.
  absl::StatusOr<std::vector<uint64_t>> Fields(const std::string& name, uint64_t count) const;

  // Refuses a required section that nobody has asked for: a later release wrote it.
  absl::Status CheckAllUnderstood() const;

  const FileHeader& header() const { return header_; }
  std::span<const SectionEntry> table() const { return table_; }

 private:
  Container() = default;
  absl::Status ReadHeader();
  absl::Status ReadTable();

  std::unique_ptr<MappedFile> file_;
  FileHeader header_;
  std::vector<SectionEntry> table_;
  mutable std::vector<bool> understood_;
};

// DataLoss: "section 'NAME' is damaged: PROBLEM".
absl::Status DamagedSection(const std::string& name, const char* problem);

// Fails unless every entry of the section is below `bound`.
absl::Status CheckEntriesBelow(const std::string& name, const PackedArray& array, uint64_t bound);

}  // namespace rif

#endif  // RIF_CORE_FORMAT_CONTAINER_H_
