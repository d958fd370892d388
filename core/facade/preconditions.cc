#include "core/facade/preconditions.h"

#include "absl/strings/str_cat.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif {
namespace {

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

}  // namespace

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

absl::Status RequirePart(const IndexInfo& info, bool Features::*part, const char* name,
                         bool needed) {
  if (info.kind == IndexKind::kGraph) {
    return absl::FailedPreconditionError("a graph index answers only count and locate");
  }
  if (!needed || info.features.*part) return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat(
      "the index lacks its '", name, "' part; rebuild it, leaving '", name, "' out of --without"));
}

absl::Status CheckGlobs(const IndexInfo& info, DocumentGlobs globs) {
  if (globs.empty()) return absl::OkStatus();
  if (info.kind == IndexKind::kGraph)
    return absl::FailedPreconditionError("a graph index has no documents to choose among");
  return RequirePart(info, &Features::locate, "locate");
}

absl::Status CheckRegions(const OpenedIndex& index, std::span<const Region> regions) {
  for (size_t i = 0; i < regions.size(); ++i) {
    const Region& region = regions[i];
    RIF_RETURN_IF_ERROR(CheckStrands(index.info, region.reverse_complement));
    if (region.document >= index.info.documents) {
      return absl::OutOfRangeError(absl::StrCat("region ", i, " is in document ", region.document,
                                                ", and there are ", index.info.documents));
    }
    const uint64_t length = index.text->documents.Length(region.document);
    if (region.start > region.end || region.end > length) {
      return absl::OutOfRangeError(
          absl::StrCat("region ", i, " is outside its document, whose length is ", length));
    }
  }
  return absl::OkStatus();
}

absl::Status CheckPrimers(const IndexInfo& info, std::span<const PrimerPair> pairs) {
  for (size_t i = 0; i < pairs.size(); ++i) {
    for (const std::string_view primer : {pairs[i].forward, pairs[i].reverse}) {
      if (const std::string fault = FaultOfPrimer(primer); !fault.empty())
        return absl::InvalidArgumentError(absl::StrCat("a primer of pair ", i, " ", fault));
    }
  }
  return RequireNucleotides(info, "primers cannot bind to it");
}

absl::Status CheckCover(Patterns queries, const CoverOptions& options) {
  if (options.min_length == 0)
    return absl::InvalidArgumentError("a match's least length cannot be 0");
  if (!(options.min_fraction >= 0 && options.min_fraction <= 1))
    return absl::InvalidArgumentError("the least fraction must be from 0 to 1, such as 0.9");
  for (size_t i = 0; i < queries.size(); ++i) {
    if (queries[i].size() > INT32_MAX)
      return absl::InvalidArgumentError(absl::StrCat("query ", i, " has 2 GiB or more"));
  }
  return absl::OkStatus();
}

absl::Status CheckGrep(Patterns patterns, const GrepOptions& options) {
  if (options.max_line_bytes == 0)
    return absl::InvalidArgumentError("a line cannot be cut to 0 bytes");
  for (size_t i = 0; i < patterns.size(); ++i) {
    if (patterns[i].find('\n') != std::string_view::npos)
      return absl::InvalidArgumentError(
          absl::StrCat("pattern ", i, " has a line feed, so no line can have it"));
  }
  return absl::OkStatus();
}

}  // namespace rif
