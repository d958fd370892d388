#include "core/input/queries/pasted_text.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/queries/oligo_names.h"

namespace rif {
namespace {

using TextLines = std::vector<absl::string_view>;

// A piece that is shorter than any PCR primer belongs to its neighbour.
constexpr size_t kShortestWholePrimer = 15;
// A line that is longer than most primers goes on in the next.
constexpr size_t kShortestWrappedLine = 50;

// GenBank's records as FASTA, or only the numbered lines of one. Empty for other text.
std::string FromGenBank(const TextLines& lines) {
  const TextLines words = absl::StrSplit(lines[0], ' ', absl::SkipEmpty());
  bool in_record = words.size() > 2 && std::ranges::all_of(words[0], absl::ascii_isdigit) &&
                   words[1].size() == 10 && std::ranges::all_of(words[1], absl::ascii_isalpha);
  std::string fasta = in_record ? ">\n" : "";
  for (absl::string_view line : lines) {
    if (absl::StartsWith(line, "ORIGIN") || absl::StartsWith(line, "//")) {
      if ((in_record = line[0] == 'O')) fasta += ">\n";
    } else if (in_record) {
      line.remove_prefix(std::min(line.size(), line.find_first_not_of(" 0123456789")));
      absl::StrAppend(&fasta, line, "\n");
    }
  }
  return fasta;
}

bool IsTableHeader(absl::string_view line) {
  const TextLines cells = absl::StrSplit(line, absl::ByAnyChar("\t,;"));
  const auto is_title = [](auto cell) { return RoleOfHeader(ToStd(cell)) != Role::kUnknown; };
  return !HasOligo(ToStd(line)) && std::ranges::count_if(cells, is_title) >= 2;
}

absl::StatusOr<std::vector<Oligo>> ReadAsFile(std::string_view text, Residues residues,
                                              const NoteTaker& note) {
  RIF_ASSIGN_OR_RETURN(
      const auto reader,
      PatternReader::Over(text, "the query",
                          {.whole_headers = true, .syntax = {residues, true}, .note = note}));
  std::vector<Oligo> oligos;
  for (NamedPattern row; reader->Next(row);) {
    const std::string name(row.name);
    oligos.push_back(
        {reader->has_pairs() ? name + "_F" : name, std::string(row.pattern), row.modified});
    if (reader->has_pairs()) oligos.push_back({name + "_R", std::string(row.reverse)});
  }
  RIF_RETURN_IF_ERROR(reader->status());
  return oligos;
}

// Takes the cells of loose text in order.
class LooseText {
 public:
  explicit LooseText(Residues residues) : residues_(residues) {}

  absl::Status AddLine(absl::string_view line) {
    LineReader unused(ByteStream::Over("", "the query"));
    bool first = true;
    for (const absl::string_view stretch : absl::StrSplit(line, absl::ByAnyChar("\t,;:="))) {
      if (!std::exchange(first, false)) last_piece_ = 0;
      std::vector<std::string> cells;
      RIF_RETURN_IF_ERROR(ReadRow(ToStd(stretch), {residues_, true, ' '}, unused, cells));
      for (size_t i = 0; i < cells.size(); ++i) {
        const bool ends_line = i + 1 == cells.size() && stretch.end() == line.end();
        RIF_RETURN_IF_ERROR(AddCell(cells[i], ends_line));
      }
    }
    return absl::OkStatus();
  }

  std::vector<Oligo> Finish(const NoteTaker& note) {
    if (oligos_.empty()) return {};
    if (!words_.empty())
      note("warning: this was taken for names, and left out: " +
           absl::StrJoin(words_, " ").substr(0, 200));
    for (const Oligo& oligo : oligos_) {
      if (oligo.modified) note(ModificationNote({oligo.name, oligo.letters}));
    }
    if (joined_)
      note("warning: a short piece was joined to its neighbour, as one wrapped sequence");
    return std::move(oligos_);
  }

 private:
  bool IsSequence(const std::string& cell, const std::string& letters) const {
    const Likeness likeness = LikenessOf(cell, residues_);
    if (residues_ != Residues::kAminoAcids) return likeness >= Likeness::kGarbled;
    return likeness != Likeness::kNone && letters.size() >= kShortestPrimer && IsInOneCase(letters);
  }

  absl::Status AddCell(const std::string& cell, bool ends_line) {
    TypedSequence typed = TypeSequence(cell, residues_);
    const size_t length = typed.letters.size();
    const bool sequence = IsSequence(cell, typed.letters);
    const bool bases = residues_ != Residues::kAminoAcids;
    // A few bases may end a wrapped primer, but before another sequence they are its name.
    const bool scrap =
        (ends_line || !bases) && LikenessOf(cell, residues_) != Likeness::kNone &&
        (!bases || IsMostlyBases(typed.letters) || last_piece_ >= kShortestWrappedLine);
    const bool is_short = bases && std::min(length, last_piece_) < kShortestWholePrimer;
    const bool wrapped = last_piece_ >= std::max(length, kShortestWrappedLine);
    const bool goes_on =
        last_piece_ > 0 && (sequence || scrap) && !StartsWithEndMark(cell) && (is_short || wrapped);
    if (!goes_on && !sequence) {
      if (cell != ".") words_.push_back(cell);
      last_piece_ = 0;
      return absl::OkStatus();
    }
    if (!typed.fault.empty()) return absl::InvalidArgumentError(typed.fault);
    if (!goes_on) {
      oligos_.push_back({absl::StrJoin(words_.begin() + named_, words_.end(), " "), ""});
      named_ = words_.size();
    }
    Oligo& oligo = oligos_.back();
    if (goes_on && !wrapped && oligo.letters.ends_with('-')) oligo.letters.pop_back();  // A hyphen.
    joined_ |= goes_on && !wrapped;
    oligo.letters += typed.letters;
    oligo.modified |= typed.modified;
    last_piece_ = EndsWithEndMark(cell) ? 0 : wrapped ? length : oligo.letters.size();
    return absl::OkStatus();
  }

  const Residues residues_;
  std::vector<Oligo> oligos_;
  std::vector<std::string> words_;  // The cells that are no sequences.
  size_t named_ = 0;                // So many of those are in the name of an oligo.
  size_t last_piece_ = 0;           // Its letters, if the next cell could go on from it.
  bool joined_ = false;
};

absl::StatusOr<std::vector<Oligo>> ReadLoose(const TextLines& lines, Residues residues,
                                             const NoteTaker& note) {
  LooseText loose(residues);
  for (const absl::string_view line : lines) {
    // In a sentence, brackets and full stops stand right beside the marks of the ends.
    RIF_RETURN_IF_ERROR(loose.AddLine(absl::StrReplaceAll(
        line, {{"(5'-3')", ""}, {"(5'", " 5'"}, {"3')", "3' "}, {"3'.", "3' "}})));
  }
  std::vector<Oligo> oligos = loose.Finish(note);
  if (!oligos.empty()) return oligos;
  // A pattern may be too short to tell from a name.
  TypedSequence all = TypeSequence(absl::StrJoin(lines, ""), residues);
  if (!all.fault.empty()) return absl::InvalidArgumentError(all.fault);
  return std::vector<Oligo>{{"", std::move(all.letters)}};
}

}  // namespace

absl::StatusOr<std::vector<Oligo>> ReadPasted(std::string_view text, Residues residues,
                                              const NoteTaker& note) {
  const std::string plain(
      Trimmed(absl::StrReplaceAll(InAscii(text), {{"\r\n", "\n"}, {"\r", "\n"}})));
  const TextLines lines = absl::StrSplit(plain, '\n');
  const std::string genbank = FromGenBank(lines);
  RIF_ASSIGN_OR_RETURN(std::vector<Oligo> oligos,
                       !genbank.empty() ? ReadAsFile(genbank, residues, note)
                       : plain.starts_with('>') || plain.starts_with('@') ||
                               std::ranges::any_of(lines.begin(), lines.end() - 1, IsTableHeader)
                           ? ReadAsFile(plain, residues, note)
                           : ReadLoose(lines, residues, note));
  for (const Oligo& oligo : oligos) {
    if (oligo.letters.empty()) return absl::InvalidArgumentError("a sequence here has no letters");
    if (const std::string fault = FaultOfSequence(oligo.letters, residues); !fault.empty())
      return absl::InvalidArgumentError(fault);
  }
  return oligos;
}

}  // namespace rif
