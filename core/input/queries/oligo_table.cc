#include "core/input/queries/oligo_table.h"

#include <algorithm>
#include <span>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/documents/sniff.h"
#include "core/input/limits.h"
#include "core/input/queries/oligo_names.h"
#include "core/input/queries/typed_sequence.h"

namespace rif {
namespace {

struct TableRow {
  std::string_view operator[](size_t column) const { return CellAt(cells, column); }
  Likeness At(size_t column) const {
    return column < cells.size() ? likeness[column] : Likeness::kNone;
  }
  size_t Titles() const {
    const auto is_title = [](const auto& cell) { return RoleOfHeader(cell) != Role::kUnknown; };
    const size_t titles = std::ranges::count_if(cells, is_title);
    // A header may start with "#", but a comment may have one such word by chance.
    return cells.size() == 1 || (remark && titles == 1) ? 0 : titles;
  }
  bool IsBed() const {
    uint64_t start = 0;
    uint64_t end = 0;
    return absl::SimpleAtoi(ToAbsl((*this)[1]), &start) &&
           absl::SimpleAtoi(ToAbsl((*this)[2]), &end) && start < end;
  }

  uint64_t line;
  std::vector<std::string> cells = {};
  std::vector<Likeness> likeness = {};
  bool remark = false;
};

// The first rows of a table, under one separator.
class TableHead {
 public:
  TableHead(std::string_view text, std::string path, RowSyntax syntax)
      : path_(std::move(path)), syntax_(syntax) {
    constexpr size_t kMostRows = 200;
    LineReader lines(ByteStream::Over(text, ""));
    std::optional<std::string_view> line;
    while (rows_.size() < kMostRows && (line = lines.TakeLine(kMaxPatternBytes))) {
      TableRow row = {lines.line()};
      if (!ReadRow(*line, syntax, lines, row.cells).ok() || row.cells.empty()) continue;
      for (const std::string& cell : row.cells)
        row.likeness.push_back(LikenessOf(cell, syntax.residues));
      const Likeness best = std::ranges::max(row.likeness);
      row.remark = IsRemark(row.cells, syntax);
      const bool bare =
          row.cells.size() == 1 || (syntax.separator == ' ' && !syntax.pairs &&
                                    IsOneSpacedSequence(*line, row.cells, syntax.residues));
      const bool split = !bare && !row.remark;
      if (split && best > likeness_) likeness_ = best, votes_ = 0;
      votes_ += split && best == likeness_;
      bare_ += bare && best != Likeness::kNone;
      columns_ = std::max(columns_, row.cells.size());
      rows_.push_back(std::move(row));
    }
  }

  // How well the separator suits: the best cell that it sets apart, and in how many rows.
  std::pair<Likeness, size_t> merit() const { return {likeness_, votes_}; }
  bool IsPlainList() const {
    return votes_ == 0 || (syntax_.separator == ' ' && likeness_ == Likeness::kNone) ||
           (likeness_ <= Likeness::kWeak && votes_ < bare_);
  }

  absl::StatusOr<OligoTable> Layout(const ColumnChoices& choices) {
    if (likeness_ <= Likeness::kWeak && std::ranges::any_of(rows_, &TableRow::IsBed)) {
      return Refusal(
          "is BED with no sequences; get them from its reference with `rif extract --bed FILE "
          "--strand --bed-names`");
    }
    FindHeader();
    OligoTable table = {syntax_};
    RIF_RETURN_IF_ERROR(FindOligoColumns(choices, table));
    const auto has_oligo = [&](const TableRow& row) {
      return !row.remark &&
             std::max(row.At(table.column), row.At(table.reverse_column.value_or(table.column))) >
                 Likeness::kNone;
    };
    const auto first = std::ranges::find_if(Body(), has_oligo);
    if (first == Body().end())
      return Refusal(absl::StrCat("has no sequences in column ", table.column + 1));
    // A header in words that we do not know.
    if (header_ == nullptr && &*first != rows_.data()) header_ = &first[-1];
    if (header_ != nullptr) table.first_line = header_->line + 1;
    table.header = Header(table.column);
    table.name_column = FindNameColumn(table, *first);
    if (!choices.name_column.empty()) {
      RIF_ASSIGN_OR_RETURN(table.name_column, ColumnCalled(choices.name_column));
    }
    return table;
  }

 private:
  void FindHeader() {
    for (const TableRow& row : rows_) {
      if (std::ranges::max(row.likeness) >= Likeness::kGarbled) break;
      // Among very short patterns, any row may be the first.
      if (likeness_ <= Likeness::kWeak && header_ != nullptr) break;
      if (row.Titles() > (header_ == nullptr ? 0 : header_->Titles())) header_ = &row;
    }
  }
  std::string_view Header(size_t column) const { return header_ ? (*header_)[column] : ""; }
  Role RoleOf(size_t column) const { return RoleOfHeader(Header(column)); }
  std::span<const TableRow> Body() const {
    return std::span(rows_).subspan(header_ == nullptr ? 0 : header_ - rows_.data() + 1);
  }

  // A few names may be spelled in bases, but none is as long as a primer.
  bool HoldsOligos(size_t column) const {
    const Role role = RoleOf(column);
    const Likeness wanted = role == Role::kForward || role == Role::kReverse ? Likeness::kWeak
                            : syntax_.pairs ? std::min(likeness_, Likeness::kGarbled)
                                            : likeness_;
    size_t votes = 0;
    for (const TableRow& row : Body()) {
      if (row.cells.size() > 1 && !row.remark &&
          row.At(column) >= std::max(wanted, Likeness::kWeak))
        votes += role >= Role::kSequence || row[column].size() >= kShortestPrimer ? votes_ : 2;
    }
    return role != Role::kName && votes >= votes_;
  }

  absl::Status FindOligoColumns(const ColumnChoices& choices, OligoTable& table) const {
    std::vector<size_t> columns;
    for (size_t column = 0; column < columns_; ++column) {
      if (HoldsOligos(column)) columns.push_back(column);
    }
    const size_t found = columns.size();
    const auto untitled = [&](size_t column) { return RoleOf(column) == Role::kUnknown; };
    const auto is_probe = [&](size_t column) { return RoleOf(column) == Role::kProbe; };
    const auto is_whole = [&](size_t column) { return RoleOf(column) == Role::kSequence; };
    if (found - std::ranges::count_if(columns, untitled) >= (syntax_.pairs ? 2 : 1) ||
        std::ranges::any_of(columns, is_whole))
      std::erase_if(columns, untitled);
    if (syntax_.pairs && columns.size() > 2) std::erase_if(columns, is_probe);

    // Takes the column that the user chose, or else the only one that is headed so.
    const auto take = [&](const std::string& choice,
                          Role role) -> absl::StatusOr<std::optional<size_t>> {
      std::vector<size_t> headed = columns;
      std::erase_if(headed,
                    [&](size_t column) { return !syntax_.pairs || RoleOf(column) != role; });
      if (!choice.empty()) {
        RIF_ASSIGN_OR_RETURN(const size_t chosen, ColumnCalled(choice));
        headed = {chosen};
      }
      if (headed.size() != 1) return std::nullopt;
      std::erase(columns, headed[0]);
      return headed[0];
    };
    RIF_ASSIGN_OR_RETURN(std::optional<size_t> first, take(choices.column, Role::kForward));
    RIF_ASSIGN_OR_RETURN(table.reverse_column, take(choices.reverse_column, Role::kReverse));
    if (!first && columns.empty())
      return Refusal(syntax_.pairs ? "has no primers, as in NAME, FORWARD, REVERSE"
                                   : "has no column of sequences");
    const size_t lacking = !first + (syntax_.pairs && !table.reverse_column);
    if (lacking > 0 && columns.size() > lacking) return Ambiguity(columns);
    table.column = first ? *first : columns.front();
    if (syntax_.pairs && !table.reverse_column && columns.size() == lacking)
      table.reverse_column = columns.back();
    table.has_unread_oligos =
        choices.column.empty() && found > (table.reverse_column.has_value() ? 2U : 1U);
    return absl::OkStatus();
  }

  absl::Status Ambiguity(const std::vector<size_t>& columns) const {
    if (syntax_.pairs) {
      return Refusal(
          "has sequences in more than two columns; head them Forward and Reverse, or choose two "
          "with --forward-column and --reverse-column");
    }
    const auto describe = [&](size_t column) {
      return absl::StrCat("column ", column + 1, " (",
                          Quote(header_ ? Header(column) : rows_.back()[column]), ")");
    };
    return Refusal(absl::StrCat("has sequences in both ", describe(columns[0]), " and ",
                                describe(columns[1]), "; choose with --column, as in --column ",
                                columns[0] + 1));
  }

  absl::StatusOr<size_t> ColumnCalled(const std::string& choice) const {
    if (size_t number = 0; absl::SimpleAtoi(choice, &number) && number >= 1 && number <= columns_)
      return number - 1;
    for (const TableRow& row : rows_) {
      for (size_t column = 0; column < row.cells.size(); ++column) {
        if (absl::EqualsIgnoreCase(row.cells[column], choice)) return column;
      }
    }
    return Refusal(absl::StrCat("has no column ", Quote(choice),
                                "; give a header, or a number from 1 to ", columns_));
  }

  // The one that is headed so; else the first with words, rather than row numbers.
  std::optional<size_t> FindNameColumn(const OligoTable& table, const TableRow& first) const {
    // A primer scheme is BED with the sequence added, and its first column names the genome.
    if (table.column > 3 && !table.reverse_column && first.IsBed() && RoleOf(0) != Role::kName)
      return 3;
    const auto merit = [&](size_t column) {
      if (column == table.column || column == table.reverse_column ||
          (RoleOf(column) != Role::kName && first.At(column) == Likeness::kSure &&
           first[column].size() >= kShortestPrimer))
        return 0;
      double number = 0;
      const bool is_word =
          !first[column].empty() && !absl::SimpleAtod(ToAbsl(first[column]), &number);
      const bool on_left = !first[column].empty() && column < table.column;
      const bool headed = absl::StrContains(absl::AsciiStrToLower(ToAbsl(Header(column))), "name");
      return headed ? 4 : 2 * on_left + is_word;
    };
    size_t best = 0;
    for (size_t column = 1; column < columns_; ++column) {
      if (merit(column) > merit(best)) best = column;
    }
    return merit(best) > 0 ? std::optional(best) : std::nullopt;
  }

  absl::Status Refusal(const std::string& problem) const {
    return absl::InvalidArgumentError(Quote(path_) + " " + problem);
  }

  std::string path_;
  RowSyntax syntax_;
  std::vector<TableRow> rows_;
  const TableRow* header_ = nullptr;
  size_t columns_ = 0;
  Likeness likeness_ = Likeness::kNone;  // Of the best cell in a row of several.
  size_t votes_ = 0;                     // The rows that have such a cell.
  size_t bare_ = 0;                      // The rows that are just a sequence.
};

}  // namespace

absl::StatusOr<std::optional<OligoTable>> OligoTable::Find(std::string_view head,
                                                           const std::string& path,
                                                           RowSyntax syntax,
                                                           const ColumnChoices& choices) {
  if (head.size() >= kSniffedBytes)
    head = head.substr(0, std::min(head.rfind('\n', kSniffedBytes), kSniffedBytes));
  std::optional<TableHead> best;
  for (const char separator : {'\t', ',', ';', '|', ' '}) {
    // Names and sequences have blanks in them, so those part cells only if nothing else does.
    if (separator == ' ' && best && best->merit().first == Likeness::kSure) break;
    if (head.find(separator) == std::string_view::npos) continue;
    syntax.separator = separator;
    TableHead next(head, path, syntax);
    if (!next.IsPlainList() && (!best || next.merit() > best->merit())) best = std::move(next);
  }
  if (!best) return std::nullopt;
  return best->Layout(choices);
}

}  // namespace rif
