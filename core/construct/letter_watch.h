// Looks at the letters of sequences on their way into an index.
#ifndef RIF_CORE_CONSTRUCT_LETTER_WATCH_H_
#define RIF_CORE_CONSTRUCT_LETTER_WATCH_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "absl/strings/ascii.h"
#include "core/base/large_vector.h"
#include "core/base/nucleotides.h"

namespace rif {

// The first byte that is no nucleotide, or null. `text` is in upper case.
inline const char* FindOddLetter(std::string_view text) {
  using Bytes = char __attribute__((vector_size(16)));
  constexpr size_t kBlock = 256;
  for (size_t at = 0; at < text.size(); at += kBlock) {
    const std::string_view block = text.substr(at, kBlock);
    if (block.size() == kBlock) {
      Bytes unusual = {};
      for (size_t i = 0; i < kBlock; i += sizeof(Bytes)) {
        Bytes bytes;
        std::memcpy(&bytes, &block[i], sizeof bytes);
        unusual |=
            ~((bytes == 'A') | (bytes == 'C') | (bytes == 'G') | (bytes == 'T') | (bytes == 'N'));
      }
      if (std::bit_cast<__uint128_t>(unusual) == 0) continue;
    }
    if (const auto* odd = std::ranges::find_if_not(block, IsNucleotide); odd != block.end())
      return odd;
  }
  return nullptr;
}

// Turns `text`, which starts at `offset`, into upper case, and adds the offsets at which its case
// changes.
inline void TakeCase(uint64_t offset, std::string& text, LargeVector<uint64_t>& changes) {
  bool lower = changes.size() % 2 == 1;
  for (size_t at = 0; at < text.size(); ++at) {
    if (absl::ascii_islower(text[at]) != lower && absl::ascii_isalpha(text[at])) {
      changes.push_back(offset + at);
      lower = !lower;
    }
    text[at] = absl::ascii_toupper(text[at]);
  }
}

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_LETTER_WATCH_H_
