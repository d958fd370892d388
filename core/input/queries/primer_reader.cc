#include "core/input/queries/primer_reader.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/documents/sniff.h"
#include "core/input/limits.h"
#include "core/input/queries/typed_sequence.h"

namespace rif {

absl::StatusOr<NamedPrimers> MakePrimers(std::string_view name, std::string_view forward,
                                         std::string_view reverse) {
  NamedPrimers pair = {std::string(name), CleanSequence(forward), CleanSequence(reverse)};
  for (const auto& [which, primer] :
       {std::pair("forward", pair.forward), {"reverse", pair.reverse}}) {
    if (const std::string fault = FaultOfPrimer(primer); !fault.empty()) {
      return absl::InvalidArgumentError(absl::StrCat(
          "the ", which, " primer ", primer.empty() ? "" : Quote(primer) + " ", fault));
    }
  }
  if (name.empty()) pair.name = pair.forward + "/" + pair.reverse;
  return pair;
}

absl::StatusOr<PrimerReader> PrimerReader::Open(const std::string& path, TableOptions options,
                                                std::function<void(std::string_view)> note) {
  RIF_ASSIGN_OR_RETURN(LineReader lines, LineReader::Open(path, false));
  const std::string_view head = lines.Peek(kSniffedBytes);
  RIF_RETURN_IF_ERROR(lines.status());
  RIF_RETURN_IF_ERROR(RefuseWorkbook(head, path));
  options.pairs = true;
  RIF_ASSIGN_OR_RETURN(std::optional<PatternTable> table, PatternTable::Find(head, path, options));
  if (!table) {
    return absl::InvalidArgumentError(
        Quote(path) + " is not a table with a pair in each row: NAME, FORWARD, REVERSE");
  }
  return PrimerReader(std::move(lines), *std::move(table), path, std::move(note));
}

absl::StatusOr<std::optional<NamedPrimers>> PrimerReader::Next() {
  const auto cell = [&](std::optional<size_t> column) {
    return column && *column < cells_.size() ? std::string_view(cells_[*column]) : "";
  };
  while (const std::optional<std::string_view> line = lines_.TakeLine(kMaxPatternBytes)) {
    if (lines_.line() < table_.first_line || Trimmed(*line).starts_with('#') ||
        (table_.separator != ';' && Trimmed(*line).starts_with(';')))
      continue;
    RIF_RETURN_IF_ERROR(table_.ReadRow(*line, lines_, cells_));
    if (std::ranges::all_of(cells_,
                            [](const std::string& text) { return CleanSequence(text).empty(); }) ||
        (cell(table_.column) == table_.header && !table_.header.empty()))
      continue;
    absl::StatusOr<NamedPrimers> pair =
        MakePrimers(cell(table_.name_column), cell(table_.column), cell(table_.reverse_column));
    if (!pair.ok()) return lines_.Fault(std::string(pair.status().message()));
    // NAME, FORWARD, REVERSE from the first line needs no word.
    if (const auto note = std::exchange(note_, nullptr);
        note && (lines_.line() > 1 || cells_.size() != 3 || table_.column != 1)) {
      note(absl::StrCat("reading ", Quote(path_), " from line ", lines_.line(), ", where ",
                        Quote(pair->name), " has the forward primer ", Quote(pair->forward),
                        " and the reverse primer ", Quote(pair->reverse)));
    }
    return *std::move(pair);
  }
  RIF_RETURN_IF_ERROR(lines_.status());
  return std::nullopt;
}

}  // namespace rif
