#include "core/input/queries/pattern_table.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/documents/sniff.h"
#include "core/input/limits.h"
#include "core/input/queries/table_cells.h"
#include "core/input/queries/typed_sequence.h"

namespace rif {
namespace {

bool IsSequenceByte(char byte, bool nucleotides) {
  const char upper = absl::ascii_toupper(byte);
  return nucleotides ? IsNucleotide(upper) || upper == 'I'
                     : absl::ascii_isalpha(byte) || IsSequenceMark(byte);
}

// Whether the blanks in it are no separators.
bool IsOneSequence(std::string_view line, bool nucleotides) {
  const std::string text = CleanSequence(line);
  const bool one_case = std::ranges::none_of(text, absl::ascii_islower) ||
                        std::ranges::none_of(text, absl::ascii_isupper);
  return (nucleotides || one_case) &&
         std::ranges::all_of(text, [&](char byte) { return IsSequenceByte(byte, nucleotides); });
}

// A word that is a block of three or ten letters goes on in the next.
void SplitWords(std::string_view line, bool nucleotides, bool pairs,
                std::vector<std::string>& cells) {
  cells.assign(1, std::string(Trimmed(line)));
  if (!pairs && IsOneSequence(line, nucleotides)) return;
  cells.clear();
  std::string block;
  for (const absl::string_view word :
       absl::StrSplit(ToAbsl(line), absl::ByAnyChar(" \t"), absl::SkipEmpty())) {
    const std::string own =
        IsOneSequence(ToStd(word), nucleotides) ? CleanSequence(ToStd(word)) : "";
    const bool joins = (block.size() == 3 || block.size() == 10) && !own.empty() &&
                       own.size() <= block.size() &&
                       absl::ascii_isupper(own[0]) == absl::ascii_isupper(block[0]);
    if (!joins && cells.size() == kMaxTableColumns) return;
    (joins ? cells.back() : cells.emplace_back()) += ToStd(word);
    block = own;
  }
}

// Whether a header has a word such as "Fwd" or "left"; or for `reverse`, such as "R".
bool NamesPrimer(std::string_view header, bool reverse) {
  const std::string lower = absl::AsciiStrToLower(ToAbsl(header));
  if (absl::StrContains(lower, reverse ? "reverse" : "forward")) return true;
  const auto names = reverse ? std::array{"r", "rv", "rev", "right", "antisense"}
                             : std::array{"f", "fw", "fwd", "left", "sense"};
  const std::vector<std::string> words = absl::StrSplit(lower, absl::ByAnyChar(" _.()"));
  return std::ranges::find_first_of(words, names) != words.end();
}

struct Row {
  uint64_t line;
  std::vector<std::string> cells;
  std::vector<Likeness> likeness = {};

  std::string_view operator[](size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }
  Likeness At(size_t column) const {
    return column < cells.size() ? likeness[column] : Likeness::kNone;
  }
};

// The first rows under one separator.
class Sample {
 public:
  Sample(std::string_view head, const PatternTable& table, bool with_comments) : table_(table) {
    constexpr size_t kMostRows = 200;
    LineReader lines(ByteStream::Over(head, ""));
    while (rows_.size() < kMostRows) {
      const std::optional<std::string_view> line = lines.TakeLine(kMaxPatternBytes);
      if (!line) break;
      if (!with_comments && Trimmed(*line).starts_with(';')) continue;
      Row row = {lines.line(), {}};
      if (!table.ReadRow(*line, lines, row.cells).ok()) continue;
      for (const std::string& cell : row.cells)
        row.likeness.push_back(LikenessOf(cell, table.nucleotides));
      if (std::ranges::all_of(row.cells, &std::string::empty)) continue;
      if (const Likeness best = std::ranges::max(row.likeness); best != Likeness::kNone) {
        (row.cells.size() > 1 ? split_ : whole_) += best == Likeness::kStrong ? 2 : 1;
        if (row.cells.size() > 1) wanted_ = std::max(wanted_, best);
      }
      columns_ = std::max(columns_, row.cells.size());
      rows_.push_back(std::move(row));
    }
  }

  // 0 if it is rather a plain list.
  size_t score() const { return split_ >= whole_ ? split_ : 0; }
  bool has_sequences() const { return split_ + whole_ > 0; }

  absl::StatusOr<PatternTable> Layout(const std::string& path, const TableOptions& options) const {
    PatternTable table = table_;
    if (options.pairs) {
      RIF_RETURN_IF_ERROR(FindPairColumns(path, options, table));
    } else {
      RIF_ASSIGN_OR_RETURN(table.column, options.column.empty()
                                             ? FindColumn(path)
                                             : ColumnCalled(options.column, path));
    }
    const auto first = std::ranges::find_if(rows_, [&](const Row& row) {
      if (options.pairs)
        return std::max(row.At(table.column), row.At(table.reverse_column)) >= wanted_;
      return row.At(table.column) != Likeness::kNone;
    });
    if (first == rows_.end()) {
      return absl::InvalidArgumentError(
          absl::StrCat("column ", table.column + 1, " of ", Quote(path), " holds no sequences"));
    }
    table.first_line = first->line;
    const Row* header =
        first == rows_.begin() || first[-1][table.column].empty() ? nullptr : &first[-1];
    if (header != nullptr) table.header = (*header)[table.column];
    if (options.name_column.empty()) {
      table.name_column = FindNameColumn(table, header, *first);
    } else {
      RIF_ASSIGN_OR_RETURN(table.name_column, ColumnCalled(options.name_column, path));
    }
    return table;
  }

 private:
  size_t SequencesIn(size_t column) const {
    return std::ranges::count_if(
        rows_, [&](const Row& row) { return row.cells.size() > 1 && row.At(column) >= wanted_; });
  }

  absl::StatusOr<size_t> FindColumn(const std::string& path) const {
    std::vector<size_t> counts(columns_);
    for (size_t column = 0; column < columns_; ++column) counts[column] = SequencesIn(column);
    const size_t best = std::ranges::max_element(counts) - counts.begin();
    for (size_t rival = 0; rival < columns_; ++rival) {
      if (rival == best || counts[rival] == 0 ||
          (2 * counts[rival] < counts[best] && !HasPrimer(rival)))
        continue;
      return absl::InvalidArgumentError(
          absl::StrCat("in ", Quote(path), ", both ", Describe(std::min(best, rival)), " and ",
                       Describe(std::max(best, rival)),
                       " could be the patterns; choose with --column, as in --column ", best + 1));
    }
    return best;
  }

  // By their headers, or else the two that hold sequences, in that order.
  absl::Status FindPairColumns(const std::string& path, const TableOptions& options,
                               PatternTable& table) const {
    std::vector<size_t> columns;
    for (size_t column = 0; column < columns_; ++column) {
      if (SequencesIn(column) > 0) columns.push_back(column);
    }
    if (std::ranges::count_if(columns, [&](size_t column) { return HasPrimer(column); }) >= 2)
      std::erase_if(columns, [&](size_t column) { return !HasPrimer(column); });
    const auto choose = [&](const std::string& choice,
                            bool reverse) -> absl::StatusOr<std::optional<size_t>> {
      if (!choice.empty()) return ColumnCalled(choice, path);
      std::vector<size_t> headed = columns;
      std::erase_if(headed, [&](size_t column) { return !NamesPrimer(TitleOf(column), reverse); });
      return headed.size() == 1 ? std::optional(headed[0]) : std::nullopt;
    };
    RIF_ASSIGN_OR_RETURN(std::optional<size_t> forward, choose(options.column, false));
    RIF_ASSIGN_OR_RETURN(std::optional<size_t> reverse, choose(options.reverse_column, true));
    const size_t found = columns.size();
    std::erase_if(columns, [&](size_t column) { return column == forward || column == reverse; });
    if (const size_t lacking = !forward + !reverse; lacking > 0 && columns.size() != lacking) {
      return absl::InvalidArgumentError(absl::StrCat(
          Quote(path), " has sequences in ", found, found == 1 ? " column" : " columns",
          found > 2 ? "; choose two with --forward-column and --reverse-column"
                    : ", and each row must have a pair: NAME, FORWARD, REVERSE"));
    }
    table.column = forward ? *forward : columns.front();
    table.reverse_column = reverse ? *reverse : columns.back();
    return absl::OkStatus();
  }

  // Too long to be a name that happens to be made of bases.
  bool HasPrimer(size_t column) const {
    return std::ranges::any_of(rows_, [&](const Row& row) {
      return row.cells.size() > 1 && row.At(column) == Likeness::kStrong &&
             row[column].size() >= 12;
    });
  }

  std::string Describe(size_t column) const {
    return absl::StrCat("column ", column + 1, " (", Quote(TitleOf(column)), ")");
  }

  // Its header, or else its first sequence.
  std::string_view TitleOf(size_t column) const {
    const auto first = std::ranges::find_if(
        rows_, [&](const Row& row) { return row.cells.size() > 1 && row.At(column) >= wanted_; });
    const bool headed = first != rows_.begin() && !first[-1][column].empty();
    return first[headed ? -1 : 0][column];
  }

  absl::StatusOr<size_t> ColumnCalled(const std::string& choice, const std::string& path) const {
    if (size_t number = 0; absl::SimpleAtoi(choice, &number) && number >= 1 && number <= columns_)
      return number - 1;
    for (const Row& row : rows_) {
      for (size_t column = 0; column < row.cells.size(); ++column) {
        if (absl::EqualsIgnoreCase(row.cells[column], choice)) return column;
      }
    }
    return absl::InvalidArgumentError(absl::StrCat(Quote(path), " has no column ", Quote(choice),
                                                   "; give a header, or a number from 1 to ",
                                                   columns_));
  }

  // The one that is headed so; else the first with words, rather than row numbers or sequences.
  std::optional<size_t> FindNameColumn(const PatternTable& table, const Row* header,
                                       const Row& first) const {
    const size_t patterns = table.column;
    // A primer scheme is BED with the sequence added, and its first column names the genome.
    if (uint64_t start = 0, end = 0; header == nullptr && !table.pairs && patterns > 3 &&
                                     absl::SimpleAtoi(ToAbsl(first[1]), &start) &&
                                     absl::SimpleAtoi(ToAbsl(first[2]), &end) && start < end)
      return 3;
    std::optional<size_t> best;
    int best_merit = 0;
    for (size_t column = 0; column < columns_; ++column) {
      if (column == patterns || (table.pairs && column == table.reverse_column) ||
          (first.At(column) == Likeness::kStrong && first[column].size() >= 12))
        continue;
      const std::string title =
          header == nullptr ? "" : absl::AsciiStrToLower(ToAbsl((*header)[column]));
      double number = 0;
      const bool is_word =
          !first[column].empty() && !absl::SimpleAtod(ToAbsl(first[column]), &number);
      const int merit = absl::StrContains(title, "name")              ? 4
                        : is_word && column < patterns                ? 3
                        : !first[column].empty() && column < patterns ? 2
                                                                      : static_cast<int>(is_word);
      if (merit <= best_merit) continue;
      best = column;
      best_merit = merit;
    }
    return best;
  }

  PatternTable table_;
  std::vector<Row> rows_;
  size_t columns_ = 0;
  size_t split_ = 0;  // For the rows that have a sequence among other cells.
  size_t whole_ = 0;  // For those that are just one.
  Likeness wanted_ = Likeness::kWeak;
};

}  // namespace

bool IsHeaderWord(std::string_view cell, bool nucleotides) {
  const std::string word = absl::AsciiStrToLower(ToAbsl(cell));
  // In capitals these may be peptides.
  if (!nucleotides && std::ranges::none_of(cell, absl::ascii_islower) && word != "sequence" &&
      word != "name")
    return false;
  return word.starts_with("sequence") || word.starts_with("primer") ||
         std::ranges::count(std::array{"seq", "name", "pattern", "patterns", "query", "oligo",
                                       "probe", "peptide", "guide", "barcode", "kmer", "k-mer",
                                       "motif", "dna", "rna", "cdna", "grna", "sgrna"},
                            word) > 0;
}

Likeness LikenessOf(std::string_view cell, bool nucleotides) {
  const std::string text = CleanSequence(cell);
  if (std::ranges::none_of(text, absl::ascii_isalpha) || IsHeaderWord(text, nucleotides))
    return Likeness::kNone;
  const bool valid =
      std::ranges::all_of(text, [&](char byte) { return IsSequenceByte(byte, nucleotides); });
  if (!nucleotides) {
    if (!valid) return Likeness::kNone;
    return text.size() >= 4 && std::ranges::none_of(text, absl::ascii_islower) ? Likeness::kStrong
                                                                               : Likeness::kWeak;
  }
  const size_t bases =
      std::ranges::count_if(text, [](char byte) { return absl::StrContains("ACGTUacgtu", byte); });
  if (valid)
    return text.size() >= 4 && 2 * bases >= text.size() ? Likeness::kStrong : Likeness::kWeak;
  // One with a dye or a slip in it must not pass for a header.
  const bool one_cell = text.find_first_of(",;|") == std::string::npos &&
                        Trimmed(cell).find_first_of(" \t") == std::string_view::npos;
  return one_cell && bases >= 10 && 3 * bases >= 2 * text.size() ? Likeness::kStrong
                                                                 : Likeness::kNone;
}

absl::Status PatternTable::ReadRow(std::string_view line, LineReader& lines,
                                   std::vector<std::string>& cells) const {
  if (separator != ' ') return ReadCells(line, separator, lines, cells);
  SplitWords(line, nucleotides, pairs, cells);
  return absl::OkStatus();
}

absl::StatusOr<std::optional<PatternTable>> PatternTable::Find(std::string_view head,
                                                               const std::string& path,
                                                               const TableOptions& options) {
  if (const size_t last = head.substr(0, kSniffedBytes).rfind('\n'); head.size() >= kSniffedBytes) {
    head = head.substr(0, std::min(last, kSniffedBytes));
  }
  std::optional<Sample> best;
  bool has_sequences = false;
  const auto consider = [&](char separator, bool with_comments) {
    Sample sample(head, {separator, options.nucleotides, options.pairs}, with_comments);
    has_sequences |= sample.has_sequences();
    if (sample.score() > (best ? best->score() : 0)) best = std::move(sample);
  };
  for (const char separator : {'\t', ',', ';', '|'}) {
    if (head.find(separator) != std::string_view::npos) consider(separator, false);
  }
  // Lines that start with ";" are comments, unless all do: then the first column is empty.
  if (!has_sequences && head.find(';') != std::string_view::npos) consider(';', true);
  if (!best && head.find(' ') != std::string_view::npos) consider(' ', false);
  if (best) return best->Layout(path, options);
  return std::nullopt;
}

}  // namespace rif
