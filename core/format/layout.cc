#include "core/format/layout.h"

#include <xxhash.h>
#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
#include <xxh_x86dispatch.h>  // The same hashes, by the best instructions of this processor.
#endif

#include <algorithm>
#include <bit>

namespace rif {

std::string SectionEntry::Name() const { return {name.begin(), std::ranges::find(name, '\0')}; }

uint64_t Checksum(const void* data, size_t bytes) { return XXH3_64bits(data, bytes); }

uint64_t HeaderChecksum(const FileHeader& header) {
  return Checksum(&header, offsetof(FileHeader, checksum));
}

Identity TableIdentity(std::span<const SectionEntry> table) {
  XXH128_canonical_t canonical;
  XXH128_canonicalFromHash(&canonical, XXH3_128bits(table.data(), table.size_bytes()));
  return std::bit_cast<Identity>(canonical);
}

}  // namespace rif
