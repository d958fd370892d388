// Results as tab-separated lines or as JSON, from the same calls.
#ifndef RIF_CLIENT_ROWS_ROW_WRITER_H_
#define RIF_CLIENT_ROWS_ROW_WRITER_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "client/rows/output.h"

namespace rif {

enum class RowStyle {
  kTabs,    // A line a row.
  kReport,  // KEY <tab> VALUE, a line a field.
  kJson,    // An object a line.
};

// The inside of a JSON string. A byte that is not part of valid UTF-8 becomes a lone surrogate, as
// with Python's "surrogateescape", so that none is lost.
std::string EscapeForJson(std::string_view text);
// Writes tab, line break, backslash and control bytes as \t, \n, \\ and \xNN.
std::string EscapeForTabs(std::string_view text);

class RowWriter {
 public:
  RowWriter(Output& output, bool json, RowStyle otherwise = RowStyle::kTabs)
      : output_(output), style_(json ? RowStyle::kJson : otherwise) {}

  bool json() const { return style_ == RowStyle::kJson; }
  Output& output() { return output_; }

  // Starts a field, whose value the caller appends.
  Output& Field(std::string_view key) {
    if (style_ != RowStyle::kTabs) {
      AppendKey(key);
    } else if (in_row_) {
      output_.Append('\t');
    }
    in_row_ = true;
    return output_;
  }
  RowWriter& Number(std::string_view key, uint64_t value) {
    Field(key).AppendNumber(value);
    return *this;
  }
  // `value` is already in this style, as from Encode.
  RowWriter& Encoded(std::string_view key, std::string_view value) {
    Field(key).Append(value);
    return *this;
  }
  RowWriter& Real(std::string_view key, double value);
  RowWriter& Text(std::string_view key, std::string_view text);
  // An array, or words joined by commas.
  RowWriter& Words(std::string_view key, std::span<const std::string_view> words);
  // An object, or a field KEY.NAME for each entry.
  RowWriter& Table(std::string_view key, std::span<const std::pair<std::string, uint64_t>> entries);
  void End() {
    if (json()) output_.Append('}');
    output_.Append('\n');
    in_row_ = false;
  }

  // For text that is printed many times.
  std::string Encode(std::string_view text) const;

 private:
  void AppendKey(std::string_view key);

  Output& output_;
  RowStyle style_;
  bool in_row_ = false;
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_ROW_WRITER_H_
