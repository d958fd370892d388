#include "client/web/read_verb.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "client/query_verbs/query_source.h"
#include "client/rows/row_writer.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/queries/oligo_names.h"
#include "core/input/queries/pasted_text.h"

namespace rif::web {
namespace {

Role RoleOf(const Oligo& oligo) { return ParseOligoName(oligo.name).role; }

// The place of the only one of which `holds` is true.
template <typename Predicate>
std::optional<size_t> OnlyOne(const std::vector<Oligo>& oligos, Predicate holds) {
  if (std::ranges::count_if(oligos, holds) != 1) return std::nullopt;
  return std::ranges::find_if(oligos, holds) - oligos.begin();
}

// A probe binds between its primers, so those are the two that give the longest product.
absl::StatusOr<std::optional<size_t>> FindInnerOligo(const std::vector<Oligo>& oligos,
                                                     const client::Client& client) {
  const std::vector<client::PrimerPair> others = {{oligos[1].letters, oligos[2].letters},
                                                  {oligos[0].letters, oligos[2].letters},
                                                  {oligos[0].letters, oligos[1].letters}};
  RIF_ASSIGN_OR_RETURN(const auto found,
                       client.FindAmplicons(others, {.mismatches = 1, .limit = 1}));
  std::optional<size_t> inner;
  uint64_t longest = 0;
  for (size_t left_out = 0; left_out < others.size(); ++left_out) {
    for (const auto& product : found.items[left_out].products) {
      if (product.end - product.start <= longest) continue;
      longest = product.end - product.start;
      inner = left_out;
    }
  }
  return inner;
}

// Which of three oligos is the probe of an assay; nothing if they do not seem to be one.
absl::StatusOr<std::optional<size_t>> FindProbe(const std::vector<Oligo>& oligos,
                                                const client::Client& client) {
  const auto is_probe = [](const Oligo& oligo) { return RoleOf(oligo) == Role::kProbe; };
  const auto has_no_role = [](const Oligo& oligo) { return RoleOf(oligo) == Role::kUnknown; };
  const auto is_primer = [](const Oligo& oligo) {
    return oligo.letters.size() >= kShortestPrimer && FaultOfPrimer(oligo.letters).empty();
  };
  if (const auto named = OnlyOne(oligos, is_probe)) return named;
  if (const auto dyed = OnlyOne(oligos, std::mem_fn(&Oligo::modified))) return dyed;
  if (const auto third = OnlyOne(oligos, has_no_role)) return third;
  if (!std::ranges::all_of(oligos, is_primer)) return std::nullopt;
  absl::StatusOr<std::optional<size_t>> inner = FindInnerOligo(oligos, client);
  // An index that only counts has no products to tell by.
  return absl::IsFailedPrecondition(inner.status()) ? std::nullopt : inner;
}

class ReadVerb final : public QueryVerb {
  VerbHelp Help() const override {
    return {"read", "Read the sequences in pasted text",
            "Gives NAME, SEQUENCE for each. Of an assay, the forward primer comes before the "
            "reverse one, and the probe is left out.",
            ""};
  }
  void Declare(Flags& flags) override {
    flags.Text("--text", "TEXT", text_, "Bare sequences, FASTA, GenBank, a table or a sentence")
        .AlsoOverHttp();
  }
  absl::Status CheckArguments() override {
    return text_.empty() ? UsageError("no text was given") : absl::OkStatus();
  }

  absl::Status Run(const client::Client& client) override {
    RIF_ASSIGN_OR_RETURN(const PatternFileOptions options, ReadingFor(client));
    if (options.kind != PatternKind::kSequences)
      return absl::FailedPreconditionError("this is not an index of sequences");
    const Residues residues = options.syntax.residues;
    RIF_ASSIGN_OR_RETURN(std::vector<Oligo> oligos, ReadPasted(text_, residues, caller().note));
    if (oligos.size() == 3 && residues != Residues::kAminoAcids) {
      RIF_ASSIGN_OR_RETURN(const std::optional<size_t> probe, FindProbe(oligos, client));
      if (probe) {
        caller().note("warning: the probe " + Quote(oligos[*probe].letters) +
                      " is left out; search for it by itself");
        oligos.erase(oligos.begin() + *probe);
      }
    }
    if (oligos.size() == 2 && RoleOf(oligos[0]) == Role::kReverse &&
        RoleOf(oligos[1]) == Role::kForward)
      std::swap(oligos[0], oligos[1]);
    Output output(caller().write);
    RowWriter rows(output, caller().json);
    for (const Oligo& oligo : oligos)
      rows.Text("name", oligo.name).Text("sequence", oligo.letters).End();
    return output.Flush();
  }

  std::string text_;
};

}  // namespace

std::unique_ptr<QueryVerb> MakeReadQuery() { return std::make_unique<ReadVerb>(); }

}  // namespace rif::web
