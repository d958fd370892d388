#include "core/facade/preconditions.h"

#include "absl/strings/str_cat.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif {

absl::Status RequireNucleotides(const IndexInfo& info, const char* consequence) {
  if (info.nucleotides) return absl::OkStatus();
  std::string message = absl::StrCat("the index does not hold nucleotides, so ", consequence);
  if (info.odd_letter != 0) {
    absl::StrAppend(&message, ": the record ", Quote(info.odd_record), " has ",
                    Quote({&info.odd_letter, 1}));
  } else if (const auto odd = std::ranges::find_if_not(info.letters, IsNucleotide);
             info.kind == IndexKind::kSequences && odd != info.letters.end()) {
    absl::StrAppend(&message, ": a record has ", Quote({&*odd, 1}),
                    ", which `rif locate` can find");
  }
  return absl::FailedPreconditionError(message);
}

absl::Status CheckStrands(const IndexInfo& info, bool both_strands) {
  if (!both_strands) return absl::OkStatus();
  if (info.kind == IndexKind::kGraph)
    return absl::FailedPreconditionError("a graph index cannot search both strands");
  return RequireNucleotides(info, "it has no reverse strand");
}

absl::Status CheckPatterns(const IndexInfo& info, Patterns patterns, bool both_strands) {
  for (size_t i = 0; i < patterns.size(); ++i) {
    if (patterns[i].empty())
      return absl::InvalidArgumentError(absl::StrCat("pattern ", i, " is empty"));
  }
  return CheckStrands(info, both_strands);
}

absl::Status CheckTolerance(const IndexInfo& info, Patterns patterns, const Tolerance& tolerance) {
  constexpr uint32_t kMostErrors = 10'000;
  constexpr size_t kLongestPattern = 1'000'000;
  if (tolerance.exact()) return absl::OkStatus();
  if (tolerance.mismatches > 0 && tolerance.edits > 0)
    return absl::InvalidArgumentError("a search allows mismatches or edits, not both");
  if (tolerance.errors() > kMostErrors)
    return absl::InvalidArgumentError(
        absl::StrCat("a search allows at most ", kMostErrors, " errors, not ", tolerance.errors()));
  if (info.kind == IndexKind::kGraph)
    return absl::FailedPreconditionError("a graph index answers only exact searches");
  for (size_t i = 0; i < patterns.size(); ++i) {
    if (patterns[i].size() <= kLongestPattern) continue;
    return absl::InvalidArgumentError(absl::StrCat("pattern ", i, " has ", patterns[i].size(),
                                                   " letters, and an inexact search takes at most ",
                                                   kLongestPattern));
  }
  return tolerance.iupac ? RequireNucleotides(info, "it has no IUPAC codes") : absl::OkStatus();
}

absl::Status RequireFeature(const IndexInfo& info, bool Features::*feature, const char* name,
                            bool needed) {
  if (info.kind == IndexKind::kGraph) {
    return absl::FailedPreconditionError("a graph index answers only count and locate");
  }
  if (!needed || info.features.*feature) return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat(
      "the index lacks its '", name, "' part; rebuild it, leaving '", name, "' out of --without"));
}

absl::Status CheckGlobs(const IndexInfo& info, DocumentGlobs globs) {
  if (globs.empty()) return absl::OkStatus();
  if (info.kind == IndexKind::kGraph)
    return absl::FailedPreconditionError("a graph index has no documents to choose among");
  return RequireFeature(info, &Features::locate, "locate");
}

}  // namespace rif
