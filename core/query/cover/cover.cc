// Cover: locates the long matches of each query, and adds them up by document, source or sample.
#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/facade/index_state.h"
#include "core/facade/preconditions.h"
#include "core/query/chunks.h"
#include "core/query/cover/coverage.h"
#include "core/query/cover/long_matches.h"
#include "core/query/locate/locate.h"
#include "core/query/matching/query_blocks.h"
#include "core/query/search/strands.h"

namespace rif {
namespace {

class Coverer {
 public:
  Coverer(const TextIndex& index, Patterns queries, const CoverOptions& options,
          const SampleGroups* samples, Sink<CoverChunk> sink, const Execution& execution)
      : index_(index),
        queries_(queries),
        options_(options),
        samples_(samples),
        sink_(sink),
        execution_(execution),
        forms_(FormsOfAPattern(index.alphabet, options.both_strands)),
        min_length_(std::min<uint64_t>(options.min_length, UINT32_MAX)),
        selection_(index.documents, options.in, execution) {}

  absl::Status Run() {
    RIF_RETURN_IF_ERROR(
        ForEachQueryBlock(queries_, execution_, [&](Patterns block, uint64_t first) {
          const StrandedPatterns strands(index_.alphabet, block, options_.both_strands);
          return FindLongMatches(
              index_, strands.all(), min_length_,
              [&](const LongMatches& matches) { return Locate(matches, first); }, execution_);
        }));
    RIF_RETURN_IF_ERROR(FinishQueriesBefore(queries_.size()));
    return Flush();
  }

 private:
  absl::Status Locate(const LongMatches& matches, uint64_t first_query) {
    for (const Range& range : matches.ranges) hits_ += range.count;
    if (hits_ > execution_.max_hits) {
      return absl::ResourceExhaustedError(absl::StrCat(
          "with query ", first_query + matches.shares.back().query / forms_, " the request has ",
          hits_, " matches, and the limit is ", execution_.max_hits));
    }
    const LongMatches::Share* share = matches.shares.data();
    uint64_t used = 0;  // Of its suffixes.
    const auto divide = [&](const HitChunk& chunk) -> absl::Status {
      for (std::span<const uint64_t> left = chunk.hits.documents; !left.empty();) {
        const size_t size = std::min<uint64_t>(left.size(), share->suffixes - used);
        RIF_RETURN_IF_ERROR(Mark(*share, first_query, left.first(size)));
        left = left.subspan(size);
        used = (used + size) % share->suffixes;
        share += used == 0;
      }
      return absl::OkStatus();
    };
    return LocateRanges(index_, {.ranges = matches.ranges, .forms = 1}, kNoLimit, divide,
                        execution_);
  }

  absl::Status Mark(const LongMatches::Share& share, uint64_t first_query,
                    std::span<const uint64_t> documents) {
    if (share.end - share.start < min_length_) return absl::OkStatus();
    const uint64_t query = first_query + share.query / forms_;
    if (query != finished_) RIF_RETURN_IF_ERROR(FinishQueriesBefore(query));
    const bool reverse = share.query % forms_ != 0;
    const uint32_t start = reverse ? queries_[query].size() - share.end : share.start;
    coverage_.BeginMatch({start, start + (share.end - share.start)});
    return selection_.ForEachIn(documents, [&](size_t i) { coverage_.Add(KeyOf(documents[i])); });
  }

  uint32_t KeyOf(uint64_t document) const {
    if (samples_ != nullptr) return samples_->sample_of_document[document];
    return options_.by_source ? index_.documents.SourceOf(document) : document;
  }

  absl::Status FinishQueriesBefore(uint64_t query) {
    constexpr size_t kHeldRows = 1 << 14;
    for (; finished_ < query; ++finished_) {
      const size_t before = rows_.size();
      RIF_RETURN_IF_ERROR(
          coverage_.Finish(options_, queries_[finished_].size(), rows_, execution_));
      groups_.push_back({finished_, rows_.size() - before, rows_.size() - before});
      if (rows_.size() + rows_.stretches.size() + groups_.size() >= kHeldRows)
        RIF_RETURN_IF_ERROR(Flush());
    }
    return absl::OkStatus();
  }

  absl::Status Flush() {
    if (samples_ != nullptr) {
      for (uint64_t& key : rows_.keys) key = samples_->first_document[key];
    }
    std::vector<std::span<const QueryStretch>> stretches;
    RIF_RETURN_IF_ERROR(
        SendInChunks(groups_, kChunkRows, [&](auto groups, size_t begin, size_t end) {
          stretches.clear();
          for (size_t row = begin; options_.stretches && row < end; ++row)
            stretches.push_back(rows_.StretchesOf(row));
          return sink_({groups, std::span(rows_.keys).subspan(begin, end - begin),
                        std::span(rows_.covered).subspan(begin, end - begin), stretches});
        }));
    groups_.clear();
    rows_.Clear();
    return absl::OkStatus();
  }

  const TextIndex& index_;
  const Patterns queries_;
  const CoverOptions& options_;
  const SampleGroups* const samples_;
  const Sink<CoverChunk> sink_;
  const Execution& execution_;
  const uint32_t forms_;
  const uint64_t min_length_;
  Selection selection_;
  uint64_t hits_ = 0;
  uint64_t finished_ = 0;  // `coverage_` is that of the next query.
  Coverage coverage_;
  std::vector<Group> groups_;
  CoverRows rows_;
};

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

}  // namespace

absl::Status Index::Cover(Patterns queries, const CoverOptions& options, Sink<CoverChunk> sink,
                          const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::locate, "locate"));
  RIF_RETURN_IF_ERROR(CheckPatterns(info(), queries, options.both_strands));
  RIF_RETURN_IF_ERROR(CheckCover(queries, options));
  return state_->Guard(
      sink, execution, [&](Sink<CoverChunk> guarded, const Execution& watched) -> absl::Status {
        RIF_ASSIGN_OR_RETURN(const auto samples, state_->SamplesFor(options, watched));
        return Coverer(*state_->text, queries, options, samples.get(), guarded, watched).Run();
      });
}

}  // namespace rif
