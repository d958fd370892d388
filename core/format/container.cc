#include "core/format/container.h"

#include <algorithm>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif {

absl::StatusOr<Container> Container::Open(const std::string& path) {
  Container container;
  RIF_ASSIGN_OR_RETURN(container.file_, MappedFile::Open(path));
  RIF_RETURN_IF_ERROR(container.ReadHeader());
  RIF_RETURN_IF_ERROR(container.ReadTable());
  return container;
}

absl::Status Container::ReadHeader() {
  const uint64_t size = file_->size();
  if (size == 0) return absl::DataLossError("not a rif index: the file is empty");
  std::memcpy(&header_, file_->data(), std::min<uint64_t>(size, sizeof header_));
  if (header_.magic != kMagic) {
    return absl::DataLossError("not a rif index: the header is foreign (`rif build` makes one)");
  }
  if (size < sizeof header_) return absl::DataLossError("the file is truncated within its header");
  if (header_.version > kFormatVersion) {
    return absl::UnimplementedError(absl::StrCat("format version ", header_.version,
                                                 " is newer than this program's, which is ",
                                                 kFormatVersion, "; upgrade rif"));
  }
  if (header_.version == 0 || header_.checksum != HeaderChecksum(header_)) {
    return absl::DataLossError("the header is damaged");
  }
  if (header_.flags != 0) {
    return absl::UnimplementedError(
        absl::StrCat("the header has unknown flags 0x", absl::Hex(header_.flags), "; upgrade rif"));
  }
  if (header_.file_bytes != size) {
    return absl::DataLossError(
        absl::StrCat("the file is ", size < header_.file_bytes ? "truncated" : "too long",
                     ": it has ", size, " bytes, and its header says ", header_.file_bytes));
  }
  return absl::OkStatus();
}

absl::Status Container::ReadTable() {
  constexpr uint64_t kMostSections = 4096;
  absl::Status damaged = absl::DataLossError("the section table is damaged");
  const uint64_t table_bytes = header_.section_count * sizeof(SectionEntry);
  if (header_.section_count == 0 || header_.section_count > kMostSections ||
      header_.table_offset > file_->size() || file_->size() - header_.table_offset != table_bytes) {
    return damaged;
  }
  table_.resize(header_.section_count);
  std::memcpy(table_.data(), file_->data() + header_.table_offset, table_bytes);
  if (TableIdentity(table_) != header_.identity) return damaged;

  uint64_t offset = sizeof header_;
  for (const SectionEntry& entry : table_) {
    if (entry.offset != offset || !IsPackableWidth(entry.width) ||
        entry.count > file_->size() * 8 / entry.width) {
      return DamagedSection(entry.Name(), "its place or size is wrong");
    }
    offset += entry.StoredBytes();
  }
  if (offset != header_.table_offset) return damaged;
  understood_.resize(table_.size());
  return absl::OkStatus();
}

absl::Status Container::VerifyChecksums(ThreadPool& pool) const {
  std::vector<uint64_t> checksums(table_.size());
  pool.ParallelFor(table_.size(), [&](size_t i) {
    file_->Populate(table_[i].offset, table_[i].StoredBytes());
    checksums[i] = Checksum(file_->data() + table_[i].offset, table_[i].StoredBytes());
  });
  for (size_t i = 0; i < table_.size(); ++i) {
    if (checksums[i] != table_[i].checksum) {
      return DamagedSection(table_[i].Name(), "its checksum is wrong");
    }
  }
  return absl::OkStatus();
}

bool Container::HeaderChanged() const {
  return std::memcmp(file_->data(), &header_, sizeof header_) != 0;
}

absl::Status Container::CheckUnchanged() const {
  // The header gives away a copy that restored the size and the time.
  if (!HeaderChanged() && !file_->Changed()) return absl::OkStatus();
  return absl::UnavailableError(
      "the index file was changed in place while open; replace index files by renaming");
}

bool Container::Has(const std::string& name) const {
  return std::ranges::find(table_, name, &SectionEntry::Name) != table_.end();
}

absl::StatusOr<PackedArray> Container::Array(const std::string& name) const {
  const auto entry = std::ranges::find(table_, name, &SectionEntry::Name);
  if (entry == table_.end()) return DamagedSection(name, "it is missing");
  understood_[entry - table_.begin()] = true;
  return PackedArray(file_->data() + entry->offset, entry->count, entry->width);
}

absl::StatusOr<PackedArray> Container::Array(const std::string& name, uint64_t count) const {
  RIF_ASSIGN_OR_RETURN(PackedArray array, Array(name));
  if (array.size() != count) return DamagedSection(name, "it has the wrong number of entries");
  return array;
}

absl::StatusOr<std::vector<uint64_t>> Container::Fields(const std::string& name,
                                                        uint64_t count) const {
  RIF_ASSIGN_OR_RETURN(const PackedArray array, Array(name, count));
  std::vector<uint64_t> fields(count);
  for (uint64_t i = 0; i < count; ++i) fields[i] = array[i];
  return fields;
}

absl::Status Container::CheckAllUnderstood() const {
  for (size_t i = 0; i < table_.size(); ++i) {
    if (!understood_[i] && (table_[i].flags & kSectionRequired) != 0) {
      return absl::UnimplementedError("the required section " + Quote(table_[i].Name()) +
                                      " is unknown to this program; upgrade rif");
    }
  }
  return absl::OkStatus();
}

absl::Status DamagedSection(const std::string& name, const char* problem) {
  return absl::DataLossError(absl::StrCat("section ", Quote(name), " is damaged: ", problem));
}

absl::Status CheckEntriesBelow(const std::string& name, const PackedArray& array, uint64_t bound) {
  uint64_t largest = 0;
  for (uint64_t i = 0; i < array.size(); ++i) largest = std::max(largest, array[i]);
  if (array.size() > 0 && largest >= bound) return DamagedSection(name, "an entry is out of range");
  return absl::OkStatus();
}

}  // namespace rif
