// Matching statistics and novel substrings: merges the two strands, and sends the results.
#include <vector>

#include "core/base/status_macros.h"
#include "core/facade/index_state.h"
#include "core/facade/preconditions.h"
#include "core/query/chunks.h"
#include "core/query/matching/both_strands.h"
#include "core/query/matching/novel.h"
#include "core/query/matching/query_blocks.h"
#include "core/query/matching/statistics_walk.h"
#include "core/query/search/search.h"
#include "core/query/search/strands.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

struct StrandedMatches : LongestMatches {
  std::vector<uint8_t> reverse;  // With both strands and positions.
};

// The longest match at each offset on either strand.
absl::StatusOr<StrandedMatches> MatchStrands(const TextIndex& index, Patterns queries,
                                             const MatchOptions& options,
                                             const Execution& execution) {
  const StrandedPatterns strands(index.alphabet, queries, options.both_strands);
  const size_t forms = FormsOfAPattern(index.alphabet, options.both_strands);
  LongestMatches found;
  if (forms == 2 && !options.positions) {
    RIF_ASSIGN_OR_RETURN(found.lengths, FindMatchLengths(index, strands.all(), execution));
  } else {
    RIF_ASSIGN_OR_RETURN(found,
                         FindLongestMatches(index, strands.all(), options.positions, execution));
  }
  if (!options.both_strands) return StrandedMatches{std::move(found), {}};

  const size_t entries = found.lengths.size() / forms;
  StrandedMatches best;
  RIF_RETURN_IF_ERROR(GrowWithCheckpoints(best.lengths, entries, execution));
  RIF_RETURN_IF_ERROR(
      GrowWithCheckpoints(best.positions, options.positions ? entries : 0, execution));
  RIF_RETURN_IF_ERROR(GrowWithCheckpoints(best.reverse, best.positions.size(), execution));
  size_t base = 0;
  for (const std::string_view query : queries) {
    const size_t size = query.size();
    const size_t forward = forms * base;
    for (size_t i = 0; i < size; ++i) {
      RIF_RETURN_IF_ERROR(CheckpointAtStep(i, execution));
      best.lengths[base + i] = found.lengths[forward + i];
      if (options.positions) best.positions[base + i] = found.positions[forward + i];
    }
    for (size_t reversed = forward + size; reversed < forward + forms * size; reversed += size) {
      // Offset i of the query is just before offset size - i of its reverse complement. The longest
      // reverse match from i is the earliest match there that reaches so far.
      for (size_t reach = 1, earliest = 0; reach <= size; ++reach) {
        RIF_RETURN_IF_ERROR(CheckpointAtStep(reach, execution));
        while (earliest < reach && earliest + found.lengths[reversed + earliest] < reach)
          ++earliest;
        const size_t entry = base + size - reach;
        if (reach - earliest <= best.lengths[entry]) continue;
        best.lengths[entry] = reach - earliest;
        if (!options.positions) continue;
        best.positions[entry] = found.positions[reversed + earliest];
        best.reverse[entry] = true;
      }
    }
    base += size;
  }
  return best;
}

absl::Status SendMatchingStatistics(const TextIndex& index, Patterns queries,
                                    const MatchOptions& options, Sink<MatchChunk> sink,
                                    const Execution& execution) {
  return ForEachQueryBlock(queries, execution, [&](Patterns block, uint64_t first) -> absl::Status {
    RIF_ASSIGN_OR_RETURN(StrandedMatches matches, MatchStrands(index, block, options, execution));
    std::vector<Group> whole;
    for (const std::string_view query : block)
      whole.push_back({first++, query.size(), query.size()});
    std::vector<uint64_t> documents;
    return SendInChunks(whole, kChunkRows, [&](auto groups, uint64_t begin, uint64_t end) {
      MatchChunk chunk = {groups, {&matches.lengths[begin], end - begin}, {}};
      if (options.positions) {
        const std::span<uint64_t> offsets(&matches.positions[begin], end - begin);
        documents.resize(offsets.size());
        index.documents.Resolve(offsets, documents.data());
        for (size_t i = 0; i < offsets.size(); ++i) {
          if (chunk.lengths[i] == 0) offsets[i] = documents[i] = 0;
        }
        chunk.hits = {documents, offsets, {}};
        if (options.both_strands) chunk.hits.reverse = {&matches.reverse[begin], end - begin};
      }
      return sink(chunk);
    });
  });
}

absl::Status SendNovelSubstrings(const TextIndex& index, Patterns queries, bool both_strands,
                                 Sink<SubstringChunk> sink, const Execution& execution) {
  return ForEachQueryBlock(queries, execution, [&](Patterns block, uint64_t first) -> absl::Status {
    RIF_ASSIGN_OR_RETURN(const StrandedMatches matches,
                         MatchStrands(index, block, {.both_strands = both_strands}, execution));
    std::vector<Group> whole;
    std::vector<uint64_t> starts;
    std::vector<uint64_t> ends;
    // Growing would copy them with no checkpoint.
    for (auto* column : {&starts, &ends}) column->reserve(matches.lengths.size());
    const uint64_t* lengths = matches.lengths.data();
    for (const std::string_view query : block) {
      const size_t before = starts.size();
      RIF_RETURN_IF_ERROR(AppendNovelSubstrings({lengths, query.size()}, starts, ends, execution));
      whole.push_back({first++, starts.size() - before, starts.size() - before});
      lengths += query.size();
    }
    return SendInChunks(whole, kChunkRows, [&](auto groups, uint64_t begin, uint64_t end) {
      return sink({groups,
                   {starts.data() + begin, end - begin},
                   {ends.data() + begin, end - begin},
                   {},
                   {}});
    });
  });
}

}  // namespace

absl::Status Index::MatchingStatistics(Patterns queries, const MatchOptions& options,
                                       Sink<MatchChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::matching, "matching"));
  RIF_RETURN_IF_ERROR(CheckPatterns(info(), queries, options.both_strands));
  return state_->Guard(sink, execution, [&](Sink<MatchChunk> guarded, const Execution& watched) {
    return SendMatchingStatistics(*state_->text, queries, options, guarded, watched);
  });
}

absl::Status Index::FindNovel(Patterns queries, bool both_strands, Sink<SubstringChunk> sink,
                              const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::matching, "matching"));
  RIF_RETURN_IF_ERROR(CheckPatterns(info(), queries, both_strands));
  return state_->Guard(
      sink, execution, [&](Sink<SubstringChunk> guarded, const Execution& watched) {
        return SendNovelSubstrings(*state_->text, queries, both_strands, guarded, watched);
      });
}

}  // namespace rif
