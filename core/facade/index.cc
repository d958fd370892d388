#include "core/index.h"

#include <mutex>
#include <thread>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/facade/opened_index.h"
#include "core/query/locate/locate.h"
#include "core/query/locate/sort_hits.h"
#include "core/query/locate/tally.h"
#include "core/query/matching/statistics.h"
#include "core/query/search/search.h"
#include "core/query/text/extract.h"
#include "core/schedule/interleave.h"
#include "core/tables/verify.h"

namespace rif {
namespace {

absl::Status CheckHitLimits(std::span<const Range> ranges, const LocateOptions& options,
                            const Execution& execution) {
  const size_t strands = options.both_strands ? 2 : 1;
  uint64_t all = 0;
  for (size_t i = 0; i < ranges.size(); i += strands) {
    const uint64_t hits =
        std::min(options.limit, ranges[i].count + (strands == 2 ? ranges[i + 1].count : 0));
    if (options.sort && hits > execution.max_sorted_hits) {
      return absl::ResourceExhaustedError(absl::StrCat("pattern ", i / strands, " has ", hits,
                                                       " hits to sort, and the limit is ",
                                                       execution.max_sorted_hits));
    }
    if ((all += hits) > execution.max_hits) {
      return absl::ResourceExhaustedError(
          absl::StrCat("with pattern ", i / strands, " the request has ", all,
                       " hits, and the limit is ", execution.max_hits));
    }
  }
  return absl::OkStatus();
}

}  // namespace

// Adds the checks that come before and after a query.
struct Index::Parts : OpenedIndex {
  explicit Parts(OpenedIndex opened) : OpenedIndex(std::move(opened)) {}
  absl::Status CheckStrands(bool both_strands) const {
    if (both_strands && graph) {
      return absl::FailedPreconditionError("a graph index cannot search both strands");
    }
    if (!both_strands || info.nucleotides) return absl::OkStatus();
    return absl::FailedPreconditionError(
        "the index does not hold nucleotides, so it has no reverse strand");
  }

  absl::Status CheckPatterns(Patterns patterns, bool both_strands) const {
    for (size_t i = 0; i < patterns.size(); ++i) {
      if (patterns[i].empty())
        return absl::InvalidArgumentError(absl::StrCat("pattern ", i, " is empty"));
    }
    return CheckStrands(both_strands);
  }

  // That this is an index of documents, and has the part called `name` if `needed`.
  absl::Status Require(bool Features::*part, const char* name, bool needed = true) const {
    if (graph) {
      return absl::FailedPreconditionError("a graph index answers only count and locate");
    }
    if (!needed || info.features.*part) return absl::OkStatus();
    return absl::FailedPreconditionError(absl::StrCat("the index lacks its '", name,
                                                      "' part; rebuild it, leaving '", name,
                                                      "' out of --without"));
  }

  // Runs query(sink, execution) so that nothing read from a changed file gets out, not even an
  // error, and no time is spent on one.
  template <typename Chunk, typename Query>
  absl::Status Guard(Sink<Chunk> sink, const Execution& execution, Query query) const {
    Execution watched = execution;
    watched.checkpoint = [&] {
      return container.HeaderChanged() ? container.CheckUnchanged() : Checkpoint(execution);
    };
    const auto guarded = [&](const Chunk& chunk) {
      RIF_RETURN_IF_ERROR(container.CheckUnchanged());
      return sink(chunk);
    };
    absl::Status status = query(guarded, watched);
    if (!status.ok()) RIF_RETURN_IF_ERROR(container.CheckUnchanged());
    return status;
  }

  absl::Status LocateInText(Patterns patterns, bool anchored, const LocateOptions& options,
                            Sink<HitChunk> sink, const Execution& execution) const {
    const SearchOptions search = {options.both_strands, anchored};
    RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges,
                         Search(*text, patterns, search, execution));
    RIF_RETURN_IF_ERROR(CheckHitLimits(ranges, options, execution));
    const auto locate = [&](Sink<HitChunk> hits) {
      return LocateRanges(*text, ranges, search, options.limit, hits, execution);
    };
    return options.sort ? SortHits(locate, options, sink, execution) : locate(sink);
  }

  // Calls that overlap share one table, which goes with the last of them.
  absl::StatusOr<std::shared_ptr<const HopTable>> SharedHops(const Execution& execution) {
    std::unique_lock lock(hops_mutex, std::defer_lock);
    while (!lock.try_lock()) {
      RIF_RETURN_IF_ERROR(Checkpoint(execution));
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    if (auto known = hops.lock()) return known;
    RIF_ASSIGN_OR_RETURN(std::shared_ptr<const HopTable> built, HopTable::Build(*text, execution));
    hops = built;
    return built;
  }

  std::mutex hops_mutex;
  std::weak_ptr<const HopTable> hops;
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
  if (counts.size() != patterns.size()) {
    return absl::InvalidArgumentError("there must be one count for each pattern");
  }
  RIF_RETURN_IF_ERROR(parts_->CheckPatterns(patterns, both_strands));
  if (parts_->graph) {
    RIF_RETURN_IF_ERROR(parts_->graph->Count(patterns, counts, execution));
    return CheckUnchanged();
  }
  const auto searched = Search(*parts_->text, patterns, {.both_strands = both_strands}, execution);
  RIF_RETURN_IF_ERROR(CheckUnchanged());
  RIF_RETURN_IF_ERROR(searched.status());
  const std::vector<Range>& ranges = *searched;
  for (size_t i = 0; i < counts.size(); ++i) {
    counts[i] = both_strands ? ranges[2 * i].count + ranges[2 * i + 1].count : ranges[i].count;
  }
  return absl::OkStatus();
}

absl::Status Index::Locate(Patterns patterns, const LocateOptions& options, Sink<HitChunk> sink,
                           const Execution& execution) const {
  RIF_RETURN_IF_ERROR(parts_->CheckPatterns(patterns, options.both_strands));
  if (parts_->text) RIF_RETURN_IF_ERROR(parts_->Require(&Features::locate, "locate"));
  return parts_->Guard(sink, execution, [&](Sink<HitChunk> guarded, const Execution& watched) {
    return parts_->graph ? parts_->graph->Locate(patterns, options.limit, guarded, watched)
                         : parts_->LocateInText(patterns, false, options, guarded, watched);
  });
}

absl::Status Index::SearchPrefix(Patterns patterns, const LocateOptions& options,
                                 Sink<HitChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(parts_->Require(&Features::locate, "locate", options.limit > 0));
  RIF_RETURN_IF_ERROR(parts_->CheckPatterns(patterns, options.both_strands));
  return parts_->Guard(sink, execution, [&](Sink<HitChunk> guarded, const Execution& watched) {
    return parts_->LocateInText(patterns, true, options, guarded, watched);
  });
}

absl::Status Index::CountByDocument(Patterns patterns, const TallyOptions& options,
                                    Sink<TallyChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(parts_->Require(&Features::locate, "locate"));
  RIF_RETURN_IF_ERROR(parts_->CheckPatterns(patterns, options.both_strands));
  return parts_->Guard(sink, execution, [&](Sink<TallyChunk> guarded, const Execution& watched) {
    const auto locate = [&](Sink<HitChunk> hits) {
      return parts_->LocateInText(patterns, false, {.both_strands = options.both_strands}, hits,
                                  watched);
    };
    return TallyHits(locate, parts_->text->documents, options.by_source, guarded, watched);
  });
}

absl::Status Index::Extract(std::span<const Region> regions, Sink<TextChunk> sink,
                            const Execution& execution) const {
  RIF_RETURN_IF_ERROR(parts_->Require(&Features::extract, "extract"));
  return parts_->Guard(sink, execution, [&](Sink<TextChunk> guarded, const Execution& watched) {
    for (size_t i = 0; i < regions.size(); ++i) {
      const Region& region = regions[i];
      RIF_RETURN_IF_ERROR(parts_->CheckStrands(region.reverse_complement));
      if (region.document >= info().documents) {
        return absl::OutOfRangeError(absl::StrCat("region ", i, " is in document ", region.document,
                                                  ", and there are ", info().documents));
      }
      if (region.start > region.end || region.end > DocumentLength(region.document)) {
        return absl::OutOfRangeError(absl::StrCat("region ", i,
                                                  " is outside its document, whose length is ",
                                                  DocumentLength(region.document)));
      }
    }
    return ExtractRegions(
        *parts_->text, nullptr, regions.size(), [&](uint64_t i) { return regions[i]; }, guarded,
        watched);
  });
}

absl::Status Index::Decompress(Sink<TextChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(parts_->Require(&Features::extract, "extract"));
  const auto whole = [&](uint64_t document) {
    return Region{document, 0, DocumentLength(document)};
  };
  return parts_->Guard(sink, execution, [&](Sink<TextChunk> guarded, const Execution& watched) {
    RIF_ASSIGN_OR_RETURN(const auto hops, parts_->SharedHops(watched));
    return ExtractRegions(*parts_->text, hops.get(), info().documents, whole, guarded, watched);
  });
}

absl::Status Index::MatchingStatistics(Patterns queries, const MatchOptions& options,
                                       Sink<MatchChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(parts_->Require(&Features::matching, "matching"));
  RIF_RETURN_IF_ERROR(parts_->CheckPatterns(queries, options.both_strands));
  return parts_->Guard(sink, execution, [&](Sink<MatchChunk> guarded, const Execution& watched) {
    return SendMatchingStatistics(*parts_->text, queries, options, guarded, watched);
  });
}

absl::Status Index::FindMems(Patterns queries, const MemOptions& options, Sink<SubstringChunk> sink,
                             const Execution& execution) const {
  RIF_RETURN_IF_ERROR(parts_->Require(&Features::matching, "matching"));
  RIF_RETURN_IF_ERROR(parts_->Require(&Features::locate, "locate", options.max_positions > 0));
  RIF_RETURN_IF_ERROR(parts_->CheckPatterns(queries, options.both_strands));
  return parts_->Guard(sink, execution,
                       [&](Sink<SubstringChunk> guarded, const Execution& watched) {
                         return SendMems(*parts_->text, queries, options, guarded, watched);
                       });
}

absl::Status Index::FindNovel(Patterns queries, bool both_strands, Sink<SubstringChunk> sink,
                              const Execution& execution) const {
  RIF_RETURN_IF_ERROR(parts_->Require(&Features::matching, "matching"));
  RIF_RETURN_IF_ERROR(parts_->CheckPatterns(queries, both_strands));
  return parts_->Guard(
      sink, execution, [&](Sink<SubstringChunk> guarded, const Execution& watched) {
        return SendNovelSubstrings(*parts_->text, queries, both_strands, guarded, watched);
      });
}

}  // namespace rif
