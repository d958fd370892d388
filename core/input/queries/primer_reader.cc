#include "core/input/queries/primer_reader.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/limits.h"
#include "core/input/queries/oligo_names.h"

namespace rif {
namespace {

constexpr char kFormsOfPairs[] =
    "give NAME, FORWARD, REVERSE in each row, or name mates as X_F and X_R, or X_LEFT and X_RIGHT";

struct Assay {
  std::string name;
  std::vector<const Oligo*> forward = {};
  std::vector<const Oligo*> reverse = {};
};

absl::Status NoMate(const Oligo& oligo) {
  return absl::InvalidArgumentError(
      absl::StrCat("the oligo ", Quote(oligo.name.empty() ? oligo.letters : oligo.name),
                   " has no mate; ", kFormsOfPairs));
}

absl::Status AddPairs(const Assay& assay, std::vector<NamedPrimers>& pairs) {
  if (assay.forward.empty() || assay.reverse.empty())
    return NoMate(*(assay.forward.empty() ? assay.reverse : assay.forward)[0]);
  const size_t count = assay.forward.size() * assay.reverse.size();
  if (count > kMaxPairsOfAnAssay) {
    return absl::InvalidArgumentError(absl::StrCat("the assay ", Quote(assay.name), " has ", count,
                                                   " pairs, and the limit is ",
                                                   kMaxPairsOfAnAssay));
  }
  for (const Oligo* forward : assay.forward) {
    for (const Oligo* reverse : assay.reverse) {
      const std::string name =
          count == 1 && !assay.name.empty() ? assay.name : forward->name + "/" + reverse->name;
      RIF_ASSIGN_OR_RETURN(pairs.emplace_back(),
                           MakePrimers(name, forward->letters, reverse->letters));
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<NamedPrimers> MakePrimers(std::string_view name, std::string_view forward,
                                         std::string_view reverse) {
  for (const auto& [which, primer] : {std::pair("forward", forward), {"reverse", reverse}}) {
    if (const std::string fault = FaultOfPrimer(primer); !fault.empty()) {
      return absl::InvalidArgumentError(absl::StrCat(
          "the ", which, " primer ", primer.empty() ? "" : Quote(primer) + " ", fault));
    }
  }
  NamedPrimers pair = {std::string(name), std::string(forward), std::string(reverse)};
  if (name.empty()) pair.name = pair.forward + "/" + pair.reverse;
  return pair;
}

absl::StatusOr<std::vector<NamedPrimers>> PairByName(std::span<const Oligo> oligos,
                                                     const NoteTaker& note) {
  std::vector<Assay> assays;
  std::map<std::string, size_t> places;
  std::vector<const Oligo*> probes;
  for (const Oligo& oligo : oligos) {
    const auto [role, assay] = ParseOligoName(oligo.name);
    if (role == Role::kUnknown) return NoMate(oligo);
    if (role == Role::kProbe) {
      probes.push_back(&oligo);
      continue;
    }
    const auto [place, added] = places.emplace(absl::AsciiStrToLower(assay), assays.size());
    if (added) assays.push_back({assay});
    Assay& own = assays[place->second];
    (role == Role::kForward ? own.forward : own.reverse).push_back(&oligo);
  }
  std::vector<NamedPrimers> pairs;
  for (const Assay& assay : assays) RIF_RETURN_IF_ERROR(AddPairs(assay, pairs));
  if (pairs.empty())
    return absl::InvalidArgumentError(absl::StrCat("there is no primer pair; ", kFormsOfPairs));
  if (!probes.empty() && note) {
    std::string names;
    for (const Oligo* probe : std::span(probes).first(std::min<size_t>(probes.size(), 10)))
      absl::StrAppend(&names, names.empty() ? "" : ", ", Quote(probe->name));
    note(absl::StrCat("leaving out ", probes.size(), " probe(s): ", names,
                      probes.size() > 10 ? " and more" : ""));
  }
  return pairs;
}

absl::StatusOr<std::vector<NamedPrimers>> ReadPrimers(PatternReader& reader,
                                                      const NoteTaker& note) {
  std::vector<NamedPrimers> pairs;
  std::vector<Oligo> oligos;
  for (NamedPattern row; reader.Next(row);) {
    if (!reader.has_pairs()) {
      oligos.push_back({std::string(row.name), std::string(row.pattern)});
      continue;
    }
    absl::StatusOr<NamedPrimers> pair = MakePrimers(row.name, row.pattern, row.reverse);
    if (!pair.ok()) return reader.Fault(std::string(pair.status().message()));
    pairs.push_back(*std::move(pair));
  }
  RIF_RETURN_IF_ERROR(reader.status());
  return pairs.empty() ? PairByName(oligos, note) : pairs;
}

}  // namespace rif
