#include "core/query/approximate/approximate.h"

#include <algorithm>
#include <vector>

#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/query/approximate/alleles.h"
#include "core/query/approximate/matches.h"
#include "core/query/locate/locate.h"

namespace rif {
namespace {

// Calls receive(matches, their ranges), and keeps count of the hits that `limit` lets be walked.
template <typename Receive>
absl::Status ForEachSliceOfMatches(const TextIndex& index, Patterns patterns,
                                   const MatchRequest& request, uint64_t limit,
                                   const Execution& execution, Receive receive) {
  uint64_t hits = 0;
  return FindMatches(
      index, patterns, request,
      [&](const Matches& matches) {
        PatternRanges ranges = matches.Ranges();
        ranges.earlier_hits = hits;
        for (size_t i = 0; i < ranges.patterns(); ++i) hits += std::min(limit, ranges.Count(i));
        return receive(matches, ranges);
      },
      execution);
}

}  // namespace

absl::Status CountApproximately(const TextIndex& index, Patterns patterns,
                                const CountOptions& options, std::span<uint64_t> counts,
                                const Execution& execution) {
  Selection selection(index.documents, options.in, execution);
  return ForEachSliceOfMatches(
      index, patterns, {options.both_strands, options.tolerance, false, selection.everything()},
      kNoLimit, execution, [&](const Matches&, const PatternRanges& ranges) {
        return CountSelected(index, ranges, selection,
                             counts.subspan(ranges.earlier_patterns, ranges.patterns()), execution);
      });
}

absl::Status LocateApproximately(const TextIndex& index, Patterns patterns,
                                 const LocateOptions& options, Sink<AlignedChunk> sink,
                                 const Execution& execution) {
  Selection selection(index.documents, options.in, execution);
  std::vector<Group> groups;
  return ForEachSliceOfMatches(
      index, patterns, {options.both_strands, options.tolerance, options.cigars},
      selection.everything() ? options.limit : kNoLimit, execution,
      [&](const Matches&, const PatternRanges& ranges) {
        const auto renumber = [&](AlignedChunk chunk) {
          groups.assign(chunk.groups.begin(), chunk.groups.end());
          for (Group& group : groups) group.pattern += ranges.earlier_patterns;
          chunk.groups = groups;
          return sink(chunk);
        };
        return LocateSelected(index, ranges, selection, options, renumber, execution);
      });
}

absl::Status SendAlleles(const TextIndex& index, Patterns patterns, const AlleleOptions& options,
                         Sink<AlleleChunk> sink, const Execution& execution) {
  Selection selection(index.documents, options.in, execution);
  return ForEachSliceOfMatches(
      index, patterns, {options.both_strands, options.tolerance}, kNoLimit, execution,
      [&](const Matches& matches, const PatternRanges& ranges) {
        std::vector<uint64_t> occurrences(matches.alignments.size());
        RIF_RETURN_IF_ERROR(CountByAlignment(index, ranges, selection, occurrences, execution));
        std::vector<Group> groups;
        std::vector<Allele> alleles;
        for (size_t pattern = 0; pattern < ranges.patterns(); ++pattern) {
          const size_t first = alleles.size();
          for (size_t i = ranges.Begin(pattern); i < ranges.End(pattern); ++i) {
            const uint32_t number = matches.labels[i].alignment;
            if (occurrences[number] == 0) continue;
            const Alignment& alignment = matches.alignments[number];
            alleles.push_back({matches.text.substr(matches.text_starts[number], alignment.length),
                               alignment.distance, std::exchange(occurrences[number], 0)});
            if (matches.labels[i].reverse)
              ReverseComplement(alleles.back().text, index.alphabet.PartnersOfA()[0]);
          }
          RIF_RETURN_IF_ERROR(JoinAndOrderAlleles(alleles, first, execution));
          const uint64_t total = alleles.size() - first;
          groups.push_back(
              {ranges.earlier_patterns + pattern, std::min(total, options.limit), total});
          alleles.resize(first + groups.back().size);
        }
        return SendInChunks(groups, kChunkRows, [&](auto some, size_t begin, size_t end) {
          return sink({some, std::span(alleles).subspan(begin, end - begin)});
        });
      });
}

}  // namespace rif
