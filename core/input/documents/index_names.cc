#include "core/input/documents/index_names.h"

#include <algorithm>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "core/base/sample_name.h"
#include "core/base/status_macros.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/documents/file_names.h"

namespace rif {
namespace {

std::string FirstWordOf(std::string_view header) {
  header = Trimmed(header);
  return {header.begin(), std::ranges::find_if(header, absl::ascii_isspace)};
}

// What the rule `word` calls the document.
std::string WordOf(const IndexInput& index, const IndexInput::Document& document) {
  const bool of_file = index.kind() == IndexKind::kFiles;
  const size_t sample = SampleIn(document.name, of_file).size();
  std::string word = of_file ? "" : FirstWordOf(document.header);
  if (!word.empty()) return word;
  const bool qualified = index.naming() == Naming::kQualified && sample < document.name.size();
  return document.name.substr(qualified ? sample + 1 : 0);
}

}  // namespace

IndexNames::IndexNames(std::span<const IndexInput> indexes, Naming asked,
                       std::span<const SampleOrigin> earlier)
    : indexes_(indexes), asked_(asked) {
  for (size_t index = 0; index < indexes.size(); ++index) {
    if (asked == Naming::kUsual || asked == indexes[index].naming()) continue;
    for (const auto& [source, document] : indexes[index].first_documents())
      Rename({index, source}, false);
  }
  if (asked == Naming::kUsual || asked == Naming::kQualified) FindClashes(earlier);
}

// Nothing unless its documents have, or are to get, a sample that is named after it.
std::optional<SampleOrigin> IndexNames::OriginOf(Source source) const {
  const IndexInput& index = indexes_[source.first];
  const IndexInput::Document& first = index.first_documents().at(source.second);
  const std::string& path = index.sources()[source.second];
  const bool of_file = index.kind() == IndexKind::kFiles;
  if (index.naming() != Naming::kQualified) {
    if (asked_ != Naming::kQualified || of_file) return std::nullopt;
    return SampleOrigin{SampleStem(path), path};
  }
  // An append may have named a record by its word, which may have a "#" of its own.
  if (!of_file && first.name == FirstWordOf(first.header)) return std::nullopt;
  return SampleOrigin::Of(first.name, path, of_file);
}

void IndexNames::FindClashes(std::span<const SampleOrigin> earlier) {
  constexpr size_t kEarlier = SIZE_MAX;
  struct Claimant {
    SampleOrigin origin;
    Source source;
    std::string_view first_name = {};
  };
  // For each sample, a claimant for each index and path.
  std::map<std::string, std::map<std::pair<size_t, std::string>, Claimant>> claims;
  const auto claim = [&](const Claimant& claimant) {
    claims[claimant.origin.sample].try_emplace({claimant.source.first, claimant.origin.path},
                                               claimant);
  };
  for (const SampleOrigin& origin : earlier) claim({origin, {kEarlier, 0}});
  std::vector<Claimant> all;
  for (size_t index = 0; index < indexes_.size(); ++index) {
    for (const auto& [source, first] : indexes_[index].first_documents()) {
      if (const auto origin = OriginOf({index, source}))
        claim(all.emplace_back(Claimant{*origin, {index, source}, first.name}));
    }
  }
  for (const Claimant& own : all) {
    const std::string_view first_name =
        claims[own.origin.sample].at({own.source.first, own.origin.path}).first_name;
    bool clashes = false;
    bool same_path = false;
    for (const auto& [key, other] : claims[own.origin.sample]) {
      // Pieces of one file have no record in common.
      if (other.source.first == own.source.first ||
          (own.origin.MayBe(other.origin) && first_name != other.first_name))
        continue;
      clashes = true;
      same_path |= own.origin.path == other.origin.path;
    }
    if (clashes) Rename(own.source, same_path);
  }
}

void IndexNames::Rename(Source source, bool by_index) {
  const IndexInput& index = indexes_[source.first];
  const std::string& path = index.sources()[source.second];
  const std::string own_path = std::filesystem::path(index.path()).replace_extension();
  InputFile& file =
      stand_ins_[source] = {.path = by_index ? own_path + ".fa" : path, .name = {}, .root = {}};
  if (index.kind() != IndexKind::kFiles) return;
  file.name = WordOf(index, index.first_documents().at(source.second));
  file.root =
      path.ends_with("/" + file.name) ? path.substr(0, path.size() - file.name.size() - 1) : "";
  file.in_archive = HasArchiveExtension(file.root);
  const std::string folder = std::filesystem::path(file.root).filename();
  if (by_index || folder.empty() || folder == "." || folder == "..") file.root = own_path;
}

void IndexNames::AddTo(std::vector<InputFile>& files,
                       std::vector<std::string>& kept_sources) const {
  for (const auto& [source, file] : stand_ins_) files.push_back(file);
  for (size_t index = 0; index < indexes_.size(); ++index) {
    const std::vector<std::string>& sources = indexes_[index].sources();
    for (size_t source = 0; source < sources.size(); ++source) {
      if (!stand_ins_.contains({index, source})) kept_sources.push_back(sources[source]);
    }
  }
}

absl::StatusOr<std::string> IndexNames::NameOf(size_t index, const IndexInput::Document& document,
                                               DocumentNamer& namer) const {
  const IndexInput& input = indexes_[index];
  const auto stand_in = stand_ins_.find({index, document.source});
  const bool of_file = input.kind() == IndexKind::kFiles;
  std::string name = document.name;
  if (stand_in != stand_ins_.end()) {
    const Naming rule = asked_ == Naming::kUsual ? Naming::kQualified : asked_;
    if (of_file) return namer.ForFile(rule, stand_in->second);
    RIF_ASSIGN_OR_RETURN(
        name, namer.ForRecord(rule, stand_in->second, WordOf(input, document), document.header));
  }
  const auto first = input.first_documents().find(document.source);
  if (!of_file && first != input.first_documents().end() && first->second.name == document.name &&
      OriginOf({index, document.source}) &&
      (asked_ == Naming::kUsual || asked_ == Naming::kQualified)) {
    RIF_RETURN_IF_ERROR(namer.AddToSample(
        SampleOrigin::Of(name, input.sources()[document.source], false), input.path()));
  }
  return name;
}

}  // namespace rif
