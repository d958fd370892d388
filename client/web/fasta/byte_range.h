// What a Range header asks for.
#ifndef RIF_CLIENT_WEB_FASTA_BYTE_RANGE_H_
#define RIF_CLIENT_WEB_FASTA_BYTE_RANGE_H_

#include <cstdint>
#include <optional>
#include <string_view>

namespace rif::web {

struct ByteRange {
  uint64_t begin = 0;
  uint64_t end = 0;  // One past the last.
};

// The range within a file of `size` bytes, which is empty if it lies past the end. Nothing unless
// the header asks for one range of bytes; HTTP then has the whole file sent.
std::optional<ByteRange> ParseByteRange(std::string_view header, uint64_t size);

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_FASTA_BYTE_RANGE_H_
