#include "core/input/documents/naming.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/base/sample_name.h"
#include "core/base/strings.h"
#include "core/input/bytes/line_reader.h"
#include "core/input/documents/file_names.h"
#include "core/input/documents/ncbi_layout.h"
#include "core/input/limits.h"

namespace rif {
namespace {

// A label for each of some distinct paths: the nearest folder that tells them all apart; else their
// last parts; else all the parts in which they differ.
std::vector<std::string> TellApart(const std::vector<std::string>& paths) {
  std::vector<std::vector<std::string>> parts;  // From the last.
  size_t depths = 0;
  for (const std::string& path : paths) {
    std::error_code ignored;
    const std::filesystem::path full =
        std::filesystem::absolute(path, ignored).lexically_normal().relative_path();
    parts.emplace_back(full.begin(), full.end());
    std::ranges::reverse(parts.back());
    depths = std::max(depths, parts.back().size());
  }
  std::vector<std::string> joined(paths.size());
  for (size_t turn = 1; turn <= depths; ++turn) {
    const size_t depth = turn % depths;
    std::vector<std::string> labels;
    labels.reserve(parts.size());
    for (const auto& own : parts) labels.push_back(depth < own.size() ? own[depth] : "");
    const std::set<std::string> distinct(labels.begin(), labels.end());
    if (distinct.size() == labels.size() && !distinct.contains("")) return labels;
    for (size_t i = 0; distinct.size() > 1 && i < labels.size(); ++i) {
      if (labels[i].empty()) continue;
      joined[i] = joined[i].empty() ? labels[i]
                  : depth == 0      ? joined[i] + "/" + labels[i]
                                    : labels[i] + "/" + joined[i];
    }
  }
  return joined;
}

// A sample ends at "#", and a FASTA name at white space.
std::string AsSample(std::string label) {
  std::ranges::replace_if(
      label, [](char byte) { return byte == '#' || absl::ascii_isspace(byte); }, '_');
  return label;
}

std::string NameOfRoot(const InputFile& file) {
  return file.in_archive ? FileStem(file.root)
                         : std::filesystem::path(file.root).filename().string();
}

}  // namespace

std::string SampleStem(const std::string& path) {
  return AsSample(HasSequenceExtension(path) ? FileStem(path) : UnpackedName(path));
}

SampleOrigin SampleOrigin::Of(std::string_view name, std::string_view source, bool of_file) {
  const std::string_view sample = SampleIn(name, of_file);
  if (const std::string_view below = name.substr(sample.size()); of_file && source.ends_with(below))
    source.remove_suffix(below.size());
  return {std::string(sample), std::filesystem::path(source).lexically_normal()};
}

bool SampleOrigin::MayBe(const SampleOrigin& other) const {
  return path == other.path &&
         !IsListed(
             absl::AsciiStrToLower(sample),
             " asm assembly consensus contig contigs contigs.final final final.contigs genome "
             "genomic out output reads scaffolds sequence sequences stdin unitigs ");
}

DocumentNamer::DocumentNamer(Naming rule, std::span<const InputFile> files,
                             std::span<const std::string> earlier_sources, FileNotes& notes)
    : rule_(rule), notes_(notes) {
  FindSamples(files, earlier_sources);
  FindPrefixes(files);
}

void DocumentNamer::FindSamples(std::span<const InputFile> files,
                                std::span<const std::string> earlier_sources) {
  std::map<std::string, std::set<std::string>> paths_by_stem;
  for (const std::string& path : earlier_sources) paths_by_stem[SampleStem(path)].insert(path);
  for (const InputFile& file : files) paths_by_stem[SampleStem(file.path)].insert(file.path);
  for (const auto& [stem, group] : paths_by_stem) {
    const std::vector<std::string> paths(group.begin(), group.end());
    const std::vector<std::string> labels = paths.size() > 1 ? TellApart(paths) : std::vector{stem};
    for (size_t i = 0; i < paths.size(); ++i) {
      const std::string accession = AccessionOfGenomePart(paths[i]);
      samples_[paths[i]] = !accession.empty()  ? accession
                           : labels[i].empty() ? stem
                                               : AsSample(labels[i]);
    }
    stem_uses_[stem] = paths.size();
  }
}

void DocumentNamer::FindPrefixes(std::span<const InputFile> files) {
  // An archive of one folder stands for that folder, whose name its members have already.
  std::map<std::string, std::optional<std::string>> tops;
  for (const InputFile& file : files) {
    if (file.root.empty()) continue;
    prefixes_[file.root] = NameOfRoot(file) + "/";
    const size_t slash = file.name.find('/');
    const std::string top = file.name.substr(0, slash + 1);
    std::optional<std::string>& known = tops.try_emplace(file.root, top).first->second;
    if (!file.in_archive || slash == std::string::npos || known != top) known.reset();
  }
  std::map<std::string, std::vector<std::string>> roots_by_name;
  for (const auto& [root, top] : tops) roots_by_name[top.value_or(prefixes_[root])].push_back(root);
  for (const auto& [name, roots] : roots_by_name) {
    const std::vector<std::string> labels = TellApart(roots);
    for (size_t i = 0; i < roots.size(); ++i) {
      std::string& prefix = prefixes_[roots[i]];
      if (tops[roots[i]]) prefix.clear();
      if (roots.size() > 1) prefix.insert(0, labels[i] + "/");
    }
  }
}

std::string DocumentNamer::ForFile(Naming rule, const InputFile& file) const {
  const auto prefix = prefixes_.find(file.root);
  return rule != Naming::kQualified || prefix == prefixes_.end() ? file.name
                                                                 : prefix->second + file.name;
}

absl::StatusOr<std::string> DocumentNamer::ForRecord(Naming rule, const InputFile& file,
                                                     const std::string& word,
                                                     std::string_view header) {
  header = Trimmed(header);
  if (rule == Naming::kHeader && header.size() > kMaxNameBytes) {
    return absl::InvalidArgumentError(
        absl::StrCat("the header of ", Quote(word), " in ", Quote(file.path),
                     " is longer than the limit of ", kMaxNameBytes, " bytes for a name"));
  }
  if (rule == Naming::kHeader && !header.empty()) return std::string(header);
  if (rule != Naming::kQualified) return word;
  const auto [sample, unforeseen] = samples_.try_emplace(file.path);
  if (unforeseen && ++stem_uses_[sample->second = SampleStem(file.path)] > 1) {
    return absl::InvalidArgumentError(
        Quote(file.path) +
        " has the stem of an earlier file, and a pipe does not tell that in "
        "time for --names qualified; give the archive by its name");
  }
  return absl::StrCat(sample->second, "#", word);
}

absl::Status DocumentNamer::AddToSample(const SampleOrigin& origin, const std::string& index) {
  const SampleOwner& owner =
      owners_.try_emplace(origin.sample, SampleOwner{origin, index}).first->second;
  const bool together = owner.index == index;
  if ((together ? owner.origin.path == origin.path : origin.MayBe(owner.origin)) ||
      AccessionOfGenomePart(origin.path) == origin.sample)
    return absl::OkStatus();
  if (together) {
    notes_.Add("warning: another file's sample also gets", origin.path,
               "their stems repeat, so they are named after their folder; rename them if they are "
               "not one sample");
    return absl::OkStatus();
  }
  const auto describe = [](const SampleOwner& each) {
    return Quote(each.origin.path) + (each.index.empty() ? "" : " in " + Quote(each.index));
  };
  return absl::InvalidArgumentError(absl::StrCat(
      describe(owner), " and ", describe({origin, index}), " would both be the sample ",
      Quote(origin.sample), "; name the new file after its sample, or give it with its folder"));
}

std::string DocumentNamer::Claim(const std::string& name, const InputFile& file, bool is_file) {
  if (uses_.emplace(name, 1).second) return name;
  const std::string place = is_file && !file.root.empty() ? NameOfRoot(file) : FileStem(file.path);
  const std::string qualified = rule_ == Naming::kQualified ? name : absl::StrCat(place, "#", name);
  std::string unique = qualified;
  while (!uses_.emplace(unique, 1).second)
    unique = absl::StrCat(qualified, "#", ++uses_[qualified]);
  if (renamed_++ == 0) first_renaming_ = Quote(name) + " to " + Quote(unique);
  return unique;
}

std::string DocumentNamer::RenamingWarning(IndexKind kind) const {
  if (renamed_ == 0) return "";
  std::string warning =
      absl::StrCat("warning: renamed ", renamed_, " document(s) whose names were taken, such as ",
                   first_renaming_);
  if (rule_ != Naming::kQualified) {
    warning += kind == IndexKind::kFiles ? "; --names qualified keeps the folders apart"
                                         : "; --names qualified keeps each file's records apart";
  }
  if (rule_ != Naming::kHeader && kind == IndexKind::kSequences)
    warning += "; --names header names records by more than one word";
  return warning;
}

}  // namespace rif
