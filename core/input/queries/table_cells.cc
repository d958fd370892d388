#include "core/input/queries/table_cells.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/limits.h"

namespace rif {
namespace {

absl::Status ReadCells(std::string_view line, char separator, LineReader& lines,
                       std::vector<std::string>& cells) {
  std::string joined;
  const uint64_t first_line = lines.line();
  while (!SplitCells(line, separator, cells)) {
    if (joined.empty()) joined = line;
    const std::optional<std::string_view> next = lines.line() - first_line + 1 < kMaxLinesInARow
                                                     ? lines.TakeLine(kMaxNameBytes)
                                                     : std::nullopt;
    if (!next) {
      return lines.Fault(absl::StrCat("the quote in line ", first_line,
                                      " is not closed within the limit of ", kMaxLinesInARow,
                                      " lines"));
    }
    line = (joined += '\n') += *next;
  }
  return absl::OkStatus();
}

constexpr size_t kLongestName = 5;

// Such as "gyrA" or "cat" before a sequence, but not its first codon.
bool NamesWhatFollows(const std::string& first, const std::string& second) {
  return first.size() <= kLongestName &&
         !(IsInOneCase(first + second) && (first.size() == second.size() || IsMostlyBases(first)));
}

// Whether two words in a row are blocks of one sequence: of ten, or shorter ones such as codons.
// `starts` if the first begins its cell.
bool AreBlocks(const std::string& first, const std::string& second, bool starts,
               Residues residues) {
  const bool sized = (first.size() == 10 && second.size() <= 10) ||
                     std::max(first.size(), second.size()) <= kLongestName;
  return sized && !first.empty() && !second.empty() &&
         FaultOfSequence(first + second, residues).empty() &&
         !(starts && NamesWhatFollows(first, second));
}

void SplitWords(std::string_view line, RowSyntax syntax, std::vector<std::string>& cells) {
  cells.clear();
  const std::string plain = InAscii(line);
  std::string last;     // The letters of the word before.
  bool starts = false;  // That word began its cell.
  bool open = false;    // The cell has the mark of one end, and that of the other is to come.
  for (const absl::string_view word :
       absl::StrSplit(plain, absl::ByAnyChar(" \t"), absl::SkipEmpty())) {
    const std::string letters = TypeSequence(ToStd(word), syntax.residues).letters;
    // Several blanks line up columns.
    const bool after_gap = !last.empty() && word.begin()[-2] == ' ';
    starts = !open && (after_gap || !AreBlocks(last, letters, starts, syntax.residues));
    if (starts && cells.size() > kMaxTableColumns) return;
    (starts ? cells.emplace_back() : cells.back()) += ToStd(word);
    const std::string_view rest = std::string_view(plain).substr(word.end() - plain.data());
    const bool closes = cells.back().size() > 2 && EndsWithEndMark(cells.back());
    open = !closes && (open || (starts && StartsWithEndMark(ToStd(word)) && HasEndMark(rest)));
    last = closes ? "" : letters;
  }
}

}  // namespace

bool SplitCells(std::string_view row, char separator, std::vector<std::string>& cells) {
  cells.clear();
  for (size_t at = 0; at <= row.size() && cells.size() <= kMaxTableColumns; ++at) {
    std::string cell;
    while (at < row.size() && row[at] == ' ') ++at;
    // Each turn takes one quoted stretch.
    for (bool first = true; at < row.size() && row[at] == '"'; first = false) {
      const size_t closing = row.find('"', at + 1);
      if (closing == std::string_view::npos) return false;
      if (!first) cell += '"';
      cell += row.substr(at + 1, closing - at - 1);
      at = closing + 1;
    }
    const size_t end = std::min(row.find(separator, at), row.size());
    cells.emplace_back(Trimmed(cell += row.substr(at, end - at)));
    at = end;
  }
  return true;
}

absl::Status ReadRow(std::string_view line, RowSyntax syntax, LineReader& lines,
                     std::vector<std::string>& cells) {
  if (syntax.separator == ' ') {
    SplitWords(line, syntax, cells);
  } else {
    RIF_RETURN_IF_ERROR(ReadCells(line, syntax.separator, lines, cells));
  }
  if (cells.size() > kMaxTableColumns)
    return lines.Fault(absl::StrCat("there are more columns than the limit of ", kMaxTableColumns));
  const auto is_blank = [](const std::string& cell) {
    return WithoutBlanks(InAscii(cell)).empty();
  };
  if (std::ranges::all_of(cells, is_blank)) cells.clear();
  return absl::OkStatus();
}

bool IsOneSpacedSequence(std::string_view line, const std::vector<std::string>& words,
                         Residues residues) {
  if (words[0].size() <= kLongestName && Trimmed(line).starts_with(words[0] + "  ")) return false;
  const std::string letters = absl::StrJoin(words, "");
  return FaultOfSequence(letters, residues).empty() &&
         (residues == Residues::kAminoAcids ? IsInOneCase(letters)
                                            : !NamesWhatFollows(words[0], words[1]));
}

bool IsRemark(const std::vector<std::string>& cells, RowSyntax syntax) {
  // Under semicolons, a comment seems to have an empty cell and one more.
  if (syntax.separator == ';' && cells.size() == 2 && cells[0].empty())
    return LikenessOf(cells[1], syntax.residues) < Likeness::kGarbled;
  const std::string_view first = CellAt(cells, 0);
  if (!first.starts_with('#') && !first.starts_with(';')) return false;
  if (first.size() == 1 && syntax.separator == ' ') return true;
  const Likeness wanted =
      first.size() > 1 && first[1] == ' ' ? Likeness::kGarbled : Likeness::kWeak;
  return std::none_of(cells.begin() + 1, cells.end(), [&](const std::string& cell) {
    return LikenessOf(cell, syntax.residues) >= wanted;
  });
}

}  // namespace rif
