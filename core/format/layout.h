// The bytes of the container that every kind of index shares. docs/format.md specifies them.
#ifndef RIF_CORE_FORMAT_LAYOUT_H_
#define RIF_CORE_FORMAT_LAYOUT_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace rif {

inline constexpr std::array<char, 8> kMagic = {'\x89', 'R', 'I', 'F', '\r', '\n', '\x1a', '\n'};
inline constexpr uint32_t kFormatVersion = 2;
inline constexpr uint32_t kSectionRequired = 1;

using Identity = std::array<uint8_t, 16>;

// The file is this header, the sections with no gaps, and the section table.
struct FileHeader {
  std::array<char, 8> magic = kMagic;
  uint32_t version = kFormatVersion;
  uint32_t flags = 0;  // None is defined; a reader refuses those it does not know.
  uint64_t file_bytes = 0;
  uint64_t table_offset = 0;
  uint64_t section_count = 0;
  Identity identity = {};  // The table's hash, and so that of all content.
  uint64_t checksum = 0;   // Of the fields above.
};
static_assert(sizeof(FileHeader) == 64);

// A section is a packed array of `count` entries, `width` bits each.
struct SectionEntry {
  std::array<char, 32> name = {};
  uint64_t offset = 0;
  uint64_t count = 0;
  uint32_t width = 0;
  uint32_t flags = 0;
  uint64_t checksum = 0;  // Of the stored bytes.

  std::string Name() const;
  // With the padding: at least 8 zero bytes, up to a cache line's end.
  uint64_t StoredBytes() const { return ((count * width + 7) / 8 + 8 + 63) / 64 * 64; }
};
static_assert(sizeof(SectionEntry) == 64);

uint64_t Checksum(const void* data, size_t bytes);
uint64_t HeaderChecksum(const FileHeader& header);
Identity TableIdentity(std::span<const SectionEntry> table);

}  // namespace rif

#endif  // RIF_CORE_FORMAT_LAYOUT_H_
