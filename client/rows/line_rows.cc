#include "client/rows/line_rows.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "core/base/strings.h"

namespace rif {
namespace {

// GNU grep's.
constexpr char kNameColour[] = "35";
constexpr char kNumberColour[] = "32";
constexpr char kMarkColour[] = "36";
constexpr char kHitColour[] = "01;31";

bool IsWordByteAt(std::string_view text, size_t at) {
  return at < text.size() && IsWordByte(text[at]);
}

}  // namespace

std::string EscapeForTerminal(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto byte = static_cast<uint8_t>(text[0]);
    const size_t character = Utf8CharacterLength(text);
    // U+0080 to U+009F are controls too.
    const bool plain = character > 0 ? byte != 0xC2 || static_cast<uint8_t>(text[1]) >= 0xA0
                                     : absl::ascii_isprint(byte) || byte == '\t';
    const size_t length = plain ? std::max<size_t>(character, 1) : 1;
    if (plain) {
      shown += text.substr(0, length);
    } else {
      absl::StrAppend(&shown, "\\x", absl::Hex(byte, absl::kZeroPad2));
    }
    text.remove_prefix(length);
  }
  return shown;
}

LinePrinter::LinePrinter(const v1::GrepRequest& request, Style style, RowWriter& rows)
    : request_(request), style_(style), rows_(rows) {}

void LinePrinter::Print(const v1::GrepResponse& reply) {
  names_.Read(reply);
  const std::vector<std::string_view> all(reply.samples().begin(), reply.samples().end());
  SampleNames left = all;
  for (int row = 0; row < reply.documents_size(); ++row) {
    const SampleNames samples = left.first(request_.collapse() ? reply.sample_counts(row) : 0);
    left = left.subspan(samples.size());
    rows_.json() ? PrintJson(reply, row, samples) : PrintText(reply, row, samples);
  }
}

void LinePrinter::PrintJson(const v1::GrepResponse& reply, int row, SampleNames samples) {
  rows_.Text("document", names_[reply.documents(row)]);
  if (!request_.documents_only()) {
    rows_.Number("line", reply.numbers(row))
        .Text("text", reply.texts(row))
        .Encoded("matches", reply.matches(row) ? "true" : "false");
    if (reply.cut_before(row) + reply.cut_after(row) > 0)
      rows_.Number("cut_before", reply.cut_before(row)).Number("cut_after", reply.cut_after(row));
  }
  if (request_.collapse()) rows_.Words("samples", samples);
  rows_.End();
}

void LinePrinter::PrintText(const v1::GrepResponse& reply, int row, SampleNames samples) {
  Output& output = rows_.output();
  const uint64_t document = reply.documents(row);
  const uint64_t number = reply.numbers(row);
  if (style_.separators && last_number_ > 0 &&
      (document != last_document_ || number != last_number_ + 1)) {
    Put("--", kMarkColour);
    output.Append('\n');
  }
  last_document_ = document;
  last_number_ = number;
  std::string_view name = names_[document];
  if (samples.size() > 1) {
    Put("{" +
            absl::StrJoin(samples, ",",
                          [](std::string* list, std::string_view sample) { *list += sample; }) +
            "}",
        kNameColour);
    name.remove_prefix(std::min(samples[0].size(), name.size()));
  }
  Put(name, kNameColour);
  if (request_.documents_only()) return output.Append('\n');
  const char* mark = reply.matches(row) ? ":" : "-";
  Put(mark, kMarkColour);
  Put(std::to_string(number), kNumberColour);
  Put(mark, kMarkColour);
  if (reply.cut_before(row) > 0)
    Put(absl::StrCat("[", reply.cut_before(row), " bytes cut]"), kMarkColour);
  std::string_view text = reply.texts(row);
  if (style_.terminal && reply.cut_after(row) == 0 && text.ends_with('\r')) text.remove_suffix(1);
  if (style_.colour && reply.matches(row)) {
    PrintMarkingHits(text,
                     request_.ignore_case() || reply.origin().kind() == v1::INDEX_KIND_SEQUENCES);
  } else {
    Put(text);
  }
  if (reply.cut_after(row) > 0)
    Put(absl::StrCat("[", reply.cut_after(row), " bytes cut]"), kMarkColour);
  output.Append('\n');
}

void LinePrinter::PrintMarkingHits(std::string_view text, bool ignore_case) {
  const auto folded = [&](std::string_view own) {
    return ignore_case ? absl::AsciiStrToLower(ToAbsl(own)) : std::string(own);
  };
  const std::string searched = folded(text);
  std::vector<bool> marked(text.size());
  for (const std::string& given : request_.patterns()) {
    const std::string pattern = folded(given);
    for (size_t at = 0, done = 0; (at = searched.find(pattern, at)) != std::string::npos; ++at) {
      if (request_.words() &&
          (IsWordByteAt(text, at - 1) || IsWordByteAt(text, at + pattern.size())))
        continue;
      for (done = std::max(done, at); done < at + pattern.size(); ++done) marked[done] = true;
    }
  }
  for (size_t begin = 0, end = 0; begin < text.size(); begin = end) {
    while (end < text.size() && marked[end] == marked[begin]) ++end;
    Put(text.substr(begin, end - begin), marked[begin] ? kHitColour : nullptr);
  }
}

void LinePrinter::Put(std::string_view text, const char* colour) {
  Output& output = rows_.output();
  if (!style_.terminal) return output.Append(text);
  const std::string shown = EscapeForTerminal(text);
  output.Append(style_.colour && colour != nullptr
                    ? absl::StrCat("\x1b[", colour, "m", shown, "\x1b[m")
                    : shown);
}

}  // namespace rif
