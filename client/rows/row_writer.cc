#include "client/rows/row_writer.h"

#include <algorithm>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/base/strings.h"

namespace rif {
namespace {

// Whether every byte stands for itself in all styles. Patterns are echoed, so this is hot.
bool NeedsNoEscape(std::string_view text) {
  using Bytes = signed char __attribute__((vector_size(16)));
  const auto special = [](auto byte) {
    return (byte < ' ') | (byte == '\x7f') | (byte == '\\') | (byte == '"');
  };
  if (text.size() < sizeof(Bytes)) {
    return std::ranges::none_of(text, [&](signed char byte) { return special(byte) != 0; });
  }
  Bytes found = {};
  for (size_t offset = 0; offset < text.size(); offset += sizeof(Bytes)) {
    Bytes bytes;
    std::memcpy(&bytes, &text[std::min(offset, text.size() - sizeof bytes)], sizeof bytes);
    found |= special(bytes);
  }
  uint64_t halves[2];
  std::memcpy(halves, &found, sizeof found);
  return (halves[0] | halves[1]) == 0;
}

// Appends an escape for a tab, line break or backslash, or `control_prefix` and two digits for
// another control byte, or else the byte.
void AppendEscapedByte(uint8_t byte, const char* control_prefix, std::string& escaped) {
  if (byte == '\t' || byte == '\n' || byte == '\\') {
    escaped += byte == '\t' ? "\\t" : byte == '\n' ? "\\n" : "\\\\";
  } else if (byte < ' ' || byte == 0x7F) {
    absl::StrAppend(&escaped, control_prefix, absl::Hex(byte, absl::kZeroPad2));
  } else {
    escaped += static_cast<char>(byte);
  }
}

}  // namespace

std::string EscapeForJson(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const uint8_t byte = text[0];
    const size_t character_length = Utf8CharacterLength(text);
    if (character_length > 0) {
      escaped += text.substr(0, character_length);
    } else if (byte >= 0x80) {
      absl::StrAppend(&escaped, "\\udc", absl::Hex(byte));
    } else if (byte == '"') {
      escaped += "\\\"";
    } else {
      AppendEscapedByte(byte, "\\u00", escaped);
    }
    text.remove_prefix(std::max<size_t>(character_length, 1));
  }
  return escaped;
}

std::string EscapeForTabs(std::string_view text) {
  if (NeedsNoEscape(text)) return std::string(text);
  std::string escaped;
  for (const char byte : text) AppendEscapedByte(byte, "\\x", escaped);
  return escaped;
}

std::string RowWriter::Encode(std::string_view text) const {
  return json() ? '"' + EscapeForJson(text) + '"' : EscapeForTabs(text);
}

RowWriter& RowWriter::Real(std::string_view key, double value) {
  return Encoded(key, absl::StrFormat("%.3f", value));
}

RowWriter& RowWriter::Text(std::string_view key, std::string_view text) {
  if (!NeedsNoEscape(text)) return Encoded(key, Encode(text));
  Field(key);
  if (json()) output_.Append('"');
  output_.Append(text);
  if (json()) output_.Append('"');
  return *this;
}

RowWriter& RowWriter::Words(std::string_view key, std::span<const std::string_view> words) {
  std::string list;
  for (const std::string_view word : words) {
    absl::StrAppend(&list, list.empty() ? "" : ",", Encode(word));
  }
  return Encoded(key, json() ? absl::StrCat("[", list, "]") : list);
}

RowWriter& RowWriter::Table(std::string_view key,
                            std::span<const std::pair<std::string, uint64_t>> entries) {
  std::string members;
  for (const auto& [name, value] : entries) {
    if (json()) {
      absl::StrAppend(&members, members.empty() ? "" : ",", Encode(name), ":", value);
    } else {
      Number(absl::StrCat(std::string(key), ".", Encode(name)), value);
    }
  }
  return json() ? Encoded(key, absl::StrCat("{", members, "}")) : *this;
}

void RowWriter::AppendKey(std::string_view key) {
  if (json()) {
    output_.Append(in_row_ ? ",\"" : "{\"");
  } else if (in_row_) {
    output_.Append('\n');
  }
  output_.Append(key);
  output_.Append(json() ? "\":" : "\t");
}

}  // namespace rif
