// Text helpers for messages.
#ifndef RIF_CORE_BASE_STRINGS_H_
#define RIF_CORE_BASE_STRINGS_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/string_view.h"

namespace rif {

// Debian's Abseil has a string_view type of its own.
inline absl::string_view ToAbsl(std::string_view text) { return {text.data(), text.size()}; }
inline std::string_view ToStd(absl::string_view text) { return {text.data(), text.size()}; }

// Users' text made fit for a message: quoted, escaped to printable ASCII, and cut if long.
std::string Quote(std::string_view text);

// The length of the valid multi-byte UTF-8 character that starts `text`, or 0.
size_t Utf8CharacterLength(std::string_view text);

// Whether `list`, which has a blank before and after each entry, has `word`.
bool IsListed(std::string_view word, std::string_view list);

// As grep's -w has it.
inline bool IsWordByte(char byte) { return absl::ascii_isalnum(byte) || byte == '_'; }

// Such as "72.4 MB", in powers of 1,000.
std::string FormatBytes(uint64_t bytes);
// Such as "500M", "1.5GB" or "4GiB": powers of 1,000, or of 1,024 with an "i".
bool ParseByteSize(const std::string& text, uint64_t& bytes);

}  // namespace rif

#endif  // RIF_CORE_BASE_STRINGS_H_
