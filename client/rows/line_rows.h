// The output of grep.
#ifndef RIF_CLIENT_ROWS_LINE_ROWS_H_
#define RIF_CLIENT_ROWS_LINE_ROWS_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "client/rows/row_writer.h"
#include "proto/cpp/reply_names.h"

namespace rif {

// Shows each byte that a terminal might act on, and each that is no UTF-8, as \xNN. Tabs stay.
std::string EscapeForTerminal(std::string_view text);

// Prints NAME:LINE:TEXT as grep does, or JSON.
class LinePrinter {
 public:
  struct Style {
    bool terminal = false;  // Otherwise names and lines are written byte for byte.
    bool colour = false;
    bool separators = false;  // "--" between lines that are not adjacent.
  };

  LinePrinter(const v1::GrepRequest& request, Style style, RowWriter& rows);

  void Print(const v1::GrepResponse& reply);

 private:
  using SampleNames = std::span<const std::string_view>;

  void PrintJson(const v1::GrepResponse& reply, int row, SampleNames samples);
  void PrintText(const v1::GrepResponse& reply, int row, SampleNames samples);
  void PrintMarkingHits(std::string_view text, bool ignore_case);
  void Put(std::string_view text, const char* colour = nullptr);

  const v1::GrepRequest& request_;
  const Style style_;
  RowWriter& rows_;
  NameReceiver names_;
  uint64_t last_document_ = 0;
  uint64_t last_number_ = 0;  // 0 before the first line.
};

}  // namespace rif

#endif  // RIF_CLIENT_ROWS_LINE_ROWS_H_
