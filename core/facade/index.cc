#include "core/index.h"

#include "core/base/sample_name.h"
#include "core/base/status_macros.h"
#include "core/facade/change_guard.h"
#include "core/facade/opened_index.h"
#include "core/facade/preconditions.h"
#include "core/query/amplicon/amplicons.h"
#include "core/query/approximate/approximate.h"
#include "core/query/cover/cover.h"
#include "core/query/grep/grep.h"
#include "core/query/locate/locate.h"
#include "core/query/locate/tally.h"
#include "core/query/matching/mems.h"
#include "core/query/matching/statistics.h"
#include "core/query/search/search.h"
#include "core/query/search/strands.h"
#include "core/query/text/extract.h"
#include "core/query/text/hop_cache.h"
#include "core/tables/verify.h"

namespace rif {
namespace {

template <typename Options>
absl::Status CheckSearch(const IndexInfo& info, Patterns patterns, const Options& options) {
  RIF_RETURN_IF_ERROR(CheckPatterns(info, patterns, options.both_strands));
  RIF_RETURN_IF_ERROR(CheckGlobs(info, options.in));
  return CheckTolerance(info, patterns, options.tolerance);
}

absl::Status LocateInText(const TextIndex& text, Patterns patterns, const LocateOptions& options,
                          Sink<AlignedChunk> sink, const Execution& execution) {
  return options.tolerance.exact() ? LocatePatterns(text, patterns, false, options, sink, execution)
                                   : LocateApproximately(text, patterns, options, sink, execution);
}

}  // namespace

struct Index::Parts : OpenedIndex {
  explicit Parts(OpenedIndex opened) : OpenedIndex(std::move(opened)) {}

  // Null unless rows are by sample. Each line is a sample of its own.
  template <typename Options>
  absl::StatusOr<std::shared_ptr<const SampleTable>> SamplesFor(const Options& options,
                                                                const Execution& execution) {
    if (options.by_source && options.by_sample)
      return absl::InvalidArgumentError("rows are by source or by sample, not both");
    if (!options.by_sample || info.kind == IndexKind::kLines) return nullptr;
    return samples.Get(text->documents, info.kind, execution);
  }

  HopCache hops;
  SampleCache samples;
};

absl::StatusOr<std::unique_ptr<Index>> Index::Open(const std::string& path,
                                                   const OpenOptions& options) {
  RIF_ASSIGN_OR_RETURN(OpenedIndex opened, OpenedIndex::Open(path, options));
  return std::unique_ptr<Index>(new Index(std::make_unique<Parts>(std::move(opened))));
}

Index::Index(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Index::~Index() = default;

const IndexInfo& Index::info() const { return parts_->info; }

absl::Status Index::CheckUnchanged() const { return parts_->container.CheckUnchanged(); }

absl::Status Index::Verify(const Execution& execution) const {
  absl::Status status =
      parts_->graph ? parts_->graph->Verify() : VerifyTables(*parts_->text, execution);
  RIF_RETURN_IF_ERROR(CheckUnchanged());
  return status;
}

std::string Index::DocumentName(uint64_t document) const {
  return parts_->text ? parts_->text->documents.Name(document) : "";
}

uint64_t Index::DocumentLength(uint64_t document) const {
  return parts_->text ? parts_->text->documents.Length(document) : 0;
}

std::optional<uint64_t> Index::FindDocument(std::string_view name) const {
  return parts_->text ? parts_->text->documents.Find(name) : std::nullopt;
}

std::string Index::NearestDocumentName(std::string_view name) const {
  return parts_->text ? parts_->text->documents.NearestName(name) : "";
}

std::string Index::SourceName(uint64_t source) const {
  return parts_->text ? std::string(parts_->text->documents.sources()[source]) : "";
}

uint64_t Index::SourceCount() const {
  return parts_->text ? parts_->text->documents.sources().size() : 0;
}

uint64_t Index::DocumentSource(uint64_t document) const {
  return parts_->text ? parts_->text->documents.SourceOf(document) : 0;
}

std::string Index::DocumentHeader(uint64_t document) const {
  return parts_->text ? parts_->text->originals.Header(document, DocumentName(document)) : "";
}

std::string Index::DocumentDescription(uint64_t document) const {
  return info().kind == IndexKind::kSequences ? std::string(DescriptionIn(DocumentHeader(document)))
                                              : "";
}

std::string Index::SampleName(uint64_t document) const {
  return std::string(SampleIn(DocumentName(document), info().kind == IndexKind::kFiles));
}

absl::StatusOr<std::vector<std::string>> Index::VertexNames(
    std::span<const uint64_t> vertices) const {
  if (!parts_->graph) return absl::FailedPreconditionError("only a graph index has vertices");
  std::vector<std::string> names;
  names.reserve(vertices.size());
  for (const uint64_t vertex : vertices) names.push_back(parts_->graph->VertexName(vertex));
  RIF_RETURN_IF_ERROR(CheckUnchanged());
  return names;
}

absl::Status Index::Count(Patterns patterns, bool both_strands, std::span<uint64_t> counts,
                          const Execution& execution) const {
  return CountMatches(patterns, {.both_strands = both_strands}, counts, execution);
}

absl::Status Index::CountMatches(Patterns patterns, const CountOptions& options,
                                 std::span<uint64_t> counts, const Execution& execution) const {
  if (counts.size() != patterns.size()) {
    return absl::InvalidArgumentError("there must be one count for each pattern");
  }
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, options));
  absl::Status status =
      parts_->graph ? parts_->graph->Count(patterns, counts, execution)
      : options.tolerance.exact()
          ? CountPatterns(*parts_->text, patterns, options.both_strands, options.in, counts,
                          execution)
          : CountApproximately(*parts_->text, patterns, options, counts, execution);
  RIF_RETURN_IF_ERROR(CheckUnchanged());
  return status;
}

absl::Status Index::Locate(Patterns patterns, const LocateOptions& options, Sink<HitChunk> sink,
                           const Execution& execution) const {
  return LocateAligned(patterns, options, sink, execution);
}

absl::Status Index::LocateAligned(Patterns patterns, const LocateOptions& options,
                                  Sink<AlignedChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, options));
  if (parts_->text) RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::locate, "locate"));
  return Guard(parts_->container, sink, execution,
               [&](Sink<AlignedChunk> guarded, const Execution& watched) {
                 if (parts_->text)
                   return LocateInText(*parts_->text, patterns, options, guarded, watched);
                 return parts_->graph->Locate(
                     patterns, options.limit,
                     [&](const HitChunk& chunk) { return guarded({chunk}); }, watched);
               });
}

absl::Status Index::FindAlleles(Patterns patterns, const AlleleOptions& options,
                                Sink<AlleleChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::locate, "locate", /*needed=*/false));
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, options));
  return Guard(parts_->container, sink, execution,
               [&](Sink<AlleleChunk> guarded, const Execution& watched) {
                 return SendAlleles(*parts_->text, patterns, options, guarded, watched);
               });
}

absl::Status Index::SearchPrefix(Patterns patterns, const LocateOptions& options,
                                 Sink<HitChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::locate, "locate", options.limit > 0));
  if (!options.tolerance.exact()) return absl::InvalidArgumentError("prefixes must match exactly");
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, options));
  return Guard(parts_->container, sink, execution,
               [&](Sink<HitChunk> guarded, const Execution& watched) {
                 return LocatePatterns(*parts_->text, patterns, true, options, guarded, watched);
               });
}

absl::Status Index::CountByDocument(Patterns patterns, const TallyOptions& options,
                                    Sink<TallyChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::locate, "locate"));
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, options));
  const DocumentTable& documents = parts_->text->documents;
  return Guard(parts_->container, sink, execution,
               [&](Sink<TallyChunk> guarded, const Execution& watched) {
                 RIF_ASSIGN_OR_RETURN(const auto samples, parts_->SamplesFor(options, watched));
                 const auto locate = [&](Sink<AlignedChunk> hits) {
                   return LocateInText(
                       *parts_->text, patterns,
                       {.both_strands = options.both_strands, .tolerance = options.tolerance}, hits,
                       watched);
                 };
                 return TallyHits(locate, documents, options, samples.get(), guarded, watched);
               });
}

absl::Status Index::Extract(std::span<const Region> regions, Sink<TextChunk> sink,
                            const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::extract, "extract"));
  return Guard(parts_->container, sink, execution,
               [&](Sink<TextChunk> guarded, const Execution& watched) {
                 RIF_RETURN_IF_ERROR(CheckRegions(*parts_, regions));
                 return ExtractRegions(
                     *parts_->text, nullptr, regions.size(), [&](uint64_t i) { return regions[i]; },
                     guarded, watched);
               });
}

absl::Status Index::Decompress(Sink<TextChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::extract, "extract"));
  const auto whole = [&](uint64_t document) {
    return Region{document, 0, DocumentLength(document)};
  };
  return Guard(
      parts_->container, sink, execution, [&](Sink<TextChunk> guarded, const Execution& watched) {
        RIF_ASSIGN_OR_RETURN(const auto hops, parts_->hops.Get(*parts_->text, watched));
        return ExtractRegions(*parts_->text, hops.get(), info().documents, whole, guarded, watched);
      });
}

absl::Status Index::DecompressOriginal(Sink<TextChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::extract, "extract"));
  return Guard(parts_->container, sink, execution, [&](Sink<TextChunk> guarded, const Execution&) {
    return RestoreCase(
        *parts_->text, [&](Sink<TextChunk> upper) { return Decompress(upper, execution); },
        guarded);
  });
}

absl::Status Index::MatchingStatistics(Patterns queries, const MatchOptions& options,
                                       Sink<MatchChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::matching, "matching"));
  RIF_RETURN_IF_ERROR(CheckPatterns(info(), queries, options.both_strands));
  return Guard(parts_->container, sink, execution,
               [&](Sink<MatchChunk> guarded, const Execution& watched) {
                 return SendMatchingStatistics(*parts_->text, queries, options, guarded, watched);
               });
}

absl::Status Index::FindMems(Patterns queries, const MemOptions& options, Sink<SubstringChunk> sink,
                             const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::matching, "matching"));
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::locate, "locate", options.max_positions > 0));
  RIF_RETURN_IF_ERROR(CheckPatterns(info(), queries, options.both_strands));
  return Guard(parts_->container, sink, execution,
               [&](Sink<SubstringChunk> guarded, const Execution& watched) {
                 return SendMems(*parts_->text, queries, options, guarded, watched);
               });
}

absl::Status Index::FindNovel(Patterns queries, bool both_strands, Sink<SubstringChunk> sink,
                              const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::matching, "matching"));
  RIF_RETURN_IF_ERROR(CheckPatterns(info(), queries, both_strands));
  return Guard(parts_->container, sink, execution,
               [&](Sink<SubstringChunk> guarded, const Execution& watched) {
                 return SendNovelSubstrings(*parts_->text, queries, both_strands, guarded, watched);
               });
}

absl::Status Index::FindAmplicons(std::span<const PrimerPair> pairs, const AmpliconOptions& options,
                                  Sink<AmpliconChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::locate, "locate"));
  RIF_RETURN_IF_ERROR(CheckPrimers(info(), pairs));
  RIF_RETURN_IF_ERROR(CheckTolerance(info(), PrimersOf(pairs), ToleranceFor(options)));
  return Guard(parts_->container, sink, execution,
               [&](Sink<AmpliconChunk> guarded, const Execution& watched) {
                 return SendAmplicons(*parts_->text, pairs, options, guarded, watched);
               });
}

absl::Status Index::Cover(Patterns queries, const CoverOptions& options, Sink<CoverChunk> sink,
                          const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::locate, "locate"));
  RIF_RETURN_IF_ERROR(CheckPatterns(info(), queries, options.both_strands));
  RIF_RETURN_IF_ERROR(CheckCover(queries, options));
  return Guard(parts_->container, sink, execution,
               [&](Sink<CoverChunk> guarded, const Execution& watched) -> absl::Status {
                 RIF_ASSIGN_OR_RETURN(const auto samples, parts_->SamplesFor(options, watched));
                 return SendCover(*parts_->text, queries, options, samples.get(), guarded, watched);
               });
}

absl::Status Index::Grep(Patterns patterns, const GrepOptions& options, Sink<GrepChunk> sink,
                         const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::locate, "locate"));
  RIF_RETURN_IF_ERROR(RequirePart(info(), &Features::extract, "extract"));
  const LocateOptions search = {.tolerance = {.ignore_case = options.ignore_case}};
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, search));
  RIF_RETURN_IF_ERROR(CheckGrep(patterns, options));
  return Guard(parts_->container, sink, execution,
               [&](Sink<GrepChunk> guarded, const Execution& watched) {
                 const auto locate = [&](Sink<AlignedChunk> hits) {
                   return LocateInText(*parts_->text, patterns, search, hits, watched);
                 };
                 return SendLines(*parts_->text, patterns, locate, options, guarded, watched);
               });
}

}  // namespace rif
