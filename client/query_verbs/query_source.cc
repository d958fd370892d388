#include "client/query_verbs/query_source.h"

#include <algorithm>
#include <filesystem>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "client/query_verbs/pattern_warnings.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/queries/typed_sequence.h"

namespace rif {

absl::StatusOr<PatternFileOptions> ReadingFor(const client::Client& client) {
  PatternFileOptions options = {.kind = PatternKind::kText};
  // An empty call describes the index.
  RIF_RETURN_IF_ERROR(
      client.Send(client.NewRequest<v1::CountRequest>(), [&](const v1::CountResponse& reply) {
        const v1::Origin& origin = reply.origin();
        if (origin.kind() == v1::INDEX_KIND_SEQUENCES) options.kind = PatternKind::kSequences;
        if (origin.kind() == v1::INDEX_KIND_GRAPH) options.kind = PatternKind::kLabels;
        if (absl::StrContains(origin.letters(), '*'))
          options.syntax.residues = Residues::kStarredNucleotides;
        if (HoldsProteins(origin)) options.syntax.residues = Residues::kAminoAcids;
        return absl::OkStatus();
      }));
  return options;
}

void QueryFile::Declare(Flags& flags, const Caller& caller, const char* value_name,
                        const char* help) {
  if (caller.at_shell) {
    flags.Text("-f,--file", value_name, given_, help);
  } else {
    flags.Text("--table", "TEXT", given_, "The text of a file, read as the command's -f reads one")
        .AlsoOverHttp();
  }
  is_path_ = caller.at_shell;
}

absl::StatusOr<std::unique_ptr<PatternReader>> QueryFile::Open(
    const PatternFileOptions& options) const {
  return is_path_ ? PatternReader::Open(given_, options)
                  : PatternReader::Over(given_, label(), options);
}

absl::StatusOr<std::string> CleanArgument(const std::string& typed, Residues residues,
                                          const Caller& caller) {
  TypedSequence sequence = TypeSequence(typed, residues);
  if (!sequence.fault.empty()) return absl::InvalidArgumentError(sequence.fault);
  if (sequence.modified) caller.note(ModificationNote({typed, sequence.letters}));
  return std::move(sequence.letters);
}

void QuerySource::Declare(Flags& flags) {
  if (items_ == Items::kRegions) {
    flags.Texts("REGION", arguments_, "NAME, NAME:START or NAME:START-END");
    if (caller_.at_shell)
      file_.Declare(flags, caller_, "FILE", "Read regions from a file, one a line");
  } else {
    flags.Texts("PATTERN", arguments_, "Put -- before one that starts with a dash");
    file_.Declare(flags, caller_, "FILE", "Read patterns from lines, a table, FASTA or FASTQ");
    flags.Switch("--lines", only_lines_, "That file is lines, even if it starts with > or @")
        .ShellOnly();
    flags
        .Text("--column", "COLUMN", columns_.column,
              "In a table: the patterns' column, by its header or its number from 1")
        .AlsoOverHttp();
    flags.Text("--name-column", "COLUMN", columns_.name_column, "The same for their names")
        .AlsoOverHttp();
    flags
        .Choice("--names", "word|header", naming_,
                "Name a record by its first word (the default) or its whole header")
        .ShellOnly();
    if (!caller_.at_shell)
      flags.Repeated("--label", "NAME", labels_,
                     "One for each pattern, to stand for it in the rows");
  }
}

absl::Status QuerySource::CheckArguments() const {
  const char* noun = items_ == Items::kRegions ? "region" : "pattern";
  if (!given())
    return UsageError(
        absl::StrCat("no ", noun, " was given", caller_.at_shell ? ", and no -f FILE" : ""));
  if (!labels_.empty() && labels_.size() != arguments_.size())
    return UsageError(absl::StrCat("there are ", arguments_.size(), " patterns, but ",
                                   labels_.size(), " labels"));
  constexpr size_t kLongestLabel = 1000;  // Every row repeats it.
  if (std::ranges::any_of(labels_,
                          [](const std::string& label) { return label.size() > kLongestLabel; }))
    return UsageError(absl::StrCat("a label may have ", kLongestLabel, " bytes"));
  const auto looks_like_a_file = [this](const std::string& text) {
    if (!caller_.at_shell) return false;
    std::error_code error;
    return text == "-" ||
           (text.find('.') != std::string::npos && std::filesystem::is_regular_file(text, error));
  };
  if (const auto file = std::ranges::find_if(arguments_, looks_like_a_file);
      items_ == Items::kPatterns && file != arguments_.end()) {
    caller_.note("warning: " + Quote(*file) + " is taken as a pattern; to read a file, put " +
                 (file->ends_with(".rif") ? "--index" : "-f") + " before it");
  }
  const auto empty = std::ranges::find(arguments_, "");
  if (empty == arguments_.end()) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat(noun, " ", empty - arguments_.begin() + 1, " is empty"));
}

absl::Status QuerySource::Open(const client::Client& client, bool with_qualities) {
  // How to read what is not all letters depends on the index.
  if (items_ == Items::kPatterns &&
      (file_.given() || !std::ranges::all_of(arguments_, SurelyAllLetters))) {
    RIF_ASSIGN_OR_RETURN(options_, ReadingFor(client));
  }
  options_.detect_format = items_ == Items::kPatterns && !only_lines_;
  options_.whole_headers = naming_ == 1;
  options_.qualities = with_qualities;
  options_.columns = columns_;
  options_.note = caller_.note;
  if (!file_.given()) return absl::OkStatus();
  RIF_ASSIGN_OR_RETURN(reader_, file_.Open(options_));
  return absl::OkStatus();
}

absl::StatusOr<bool> QuerySource::Next(NamedPattern& query) {
  if (next_argument_ < arguments_.size()) {
    const std::string& argument = arguments_[next_argument_++];
    cleaned_.clear();
    if (options_.kind == PatternKind::kSequences) {
      RIF_ASSIGN_OR_RETURN(cleaned_, CleanArgument(argument, options_.syntax.residues, caller_));
    }
    query = cleaned_.empty() ? NamedPattern{"", argument} : NamedPattern{argument, cleaned_};
    if (!labels_.empty()) query.name = labels_[next_argument_ - 1];
    return true;
  }
  while (reader_ != nullptr && reader_->Next(query)) {
    if (items_ == Items::kRegions && (query.pattern = Trimmed(query.pattern)).empty()) continue;
    file_had_items_ = true;
    return true;
  }
  if (reader_ == nullptr) return false;
  RIF_RETURN_IF_ERROR(std::exchange(reader_, nullptr)->status());
  if (!file_had_items_) caller_.note("warning: " + Quote(file_.label()) + " is empty");
  return false;
}

}  // namespace rif
