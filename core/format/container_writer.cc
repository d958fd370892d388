#include "core/format/container_writer.h"

#include <xxhash.h>

#include <filesystem>
#include <fstream>

#include "core/base/status_macros.h"

namespace rif {

absl::StatusOr<ContainerWriter> ContainerWriter::Create(const std::string& path) {
  // `rif build -o *.fa` would otherwise destroy the first genome.
  if (std::error_code error;
      !path.ends_with(".rif") && std::filesystem::is_regular_file(path, error)) {
    auto start = kMagic;
    std::ifstream(path, std::ios::binary).read(start.data(), start.size());
    if (start != kMagic) {
      return absl::AlreadyExistsError("the output " + Quote(path) +
                                      " exists and is not an index; name another, such as OUT.rif");
    }
  }
  RIF_ASSIGN_OR_RETURN(std::unique_ptr<AtomicFile> file, AtomicFile::Create(path));
  return ContainerWriter(std::move(file));
}

void ContainerWriter::Add(const std::string& name, const PackedArray& array, bool required) {
  SectionEntry entry = {.offset = header_.file_bytes,
                        .count = array.size(),
                        .width = array.width(),
                        .flags = required ? kSectionRequired : 0};
  name.copy(entry.name.data(), entry.name.size() - 1);
  const std::string_view bytes = array.Bytes();
  const std::string padding(entry.StoredBytes() - bytes.size(), '\0');

  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> hash(XXH3_createState(),
                                                                      XXH3_freeState);
  XXH3_64bits_reset(hash.get());
  for (const std::string_view part : {bytes, std::string_view(padding)}) {
    XXH3_64bits_update(hash.get(), part.data(), part.size());
    Append(part);
  }
  entry.checksum = XXH3_64bits_digest(hash.get());
  table_.push_back(entry);
}

void ContainerWriter::AddBytes(const std::string& name, std::string_view bytes, bool required) {
  Add(name, {reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size(), 8}, required);
}

void ContainerWriter::AddFields(const std::string& name, const std::vector<uint64_t>& fields,
                                bool required) {
  Add(name, {reinterpret_cast<const uint8_t*>(fields.data()), fields.size(), 64}, required);
}

absl::Status ContainerWriter::Commit() {
  header_.table_offset = header_.file_bytes;
  header_.section_count = table_.size();
  header_.identity = TableIdentity(table_);
  Append({reinterpret_cast<const char*>(table_.data()), table_.size() * sizeof(SectionEntry)});
  Flush();
  header_.checksum = HeaderChecksum(header_);
  RIF_RETURN_IF_ERROR(status_);
  RIF_RETURN_IF_ERROR(file_->WriteAt(0, {reinterpret_cast<const char*>(&header_), sizeof header_}));
  return file_->Commit();
}

void ContainerWriter::Append(std::string_view bytes) {
  // The page cache keeps what is written in whole blocks in huge pages, which queries then map.
  constexpr size_t kBlock = 1 << 21;
  while (!bytes.empty()) {
    const bool direct = unwritten_.empty() && bytes.size() >= kBlock;
    const std::string_view part =
        bytes.substr(0, direct ? bytes.size() / kBlock * kBlock : kBlock - unwritten_.size());
    if (direct && status_.ok()) status_ = file_->WriteAt(header_.file_bytes, part);
    if (!direct) unwritten_ += part;
    header_.file_bytes += part.size();
    bytes.remove_prefix(part.size());
    if (unwritten_.size() == kBlock) Flush();
  }
}

void ContainerWriter::Flush() {
  if (status_.ok()) status_ = file_->WriteAt(header_.file_bytes - unwritten_.size(), unwritten_);
  unwritten_.clear();
}

}  // namespace rif
