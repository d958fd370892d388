// Maximal exact matches: merges those of the two strands, adds their positions and sends them.
#include <algorithm>
#include <tuple>
#include <vector>

#include "core/base/status_macros.h"
#include "core/facade/index_state.h"
#include "core/facade/preconditions.h"
#include "core/query/chunks.h"
#include "core/query/locate/locate.h"
#include "core/query/matching/mem_search.h"
#include "core/query/matching/mem_walk.h"
#include "core/query/matching/query_blocks.h"
#include "core/query/search/search.h"
#include "core/query/search/strands.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

struct MemTable {
  std::vector<Group> groups;
  std::vector<uint64_t> starts;
  std::vector<uint64_t> ends;
  std::vector<uint64_t> counts;
  std::vector<std::string_view> texts;
};

absl::StatusOr<MemTable> FindMemsOfBlock(const TextIndex& index, Patterns block, uint64_t first,
                                         const MemOptions& options, MemSearch& search,
                                         const Execution& execution) {
  const StrandedPatterns strands(index.alphabet, block, options.both_strands);
  const uint64_t min_length = std::clamp<uint64_t>(options.min_length, 1, MoveShape::kLargestSize);
  RIF_ASSIGN_OR_RETURN(std::vector<Mem> mems,
                       FindStrandMems(index, strands.all(), min_length, execution));
  const size_t forms = FormsOfAPattern(index.alphabet, options.both_strands);
  for (size_t i = 0; options.both_strands && i < mems.size(); ++i) {
    RIF_RETURN_IF_ERROR(CheckpointAtStep(i, execution));
    Mem& mem = mems[i];
    const uint64_t size = strands.all()[mem.query].size();
    if (mem.query % forms != 0) mem.start = size - std::exchange(mem.end, size - mem.start);
  }
  RIF_RETURN_IF_ERROR(SortWithCheckpoints(
      mems.begin(), mems.end(), execution, [forms](const Mem& left, const Mem& right) {
        return std::tuple(left.query / forms, left.start, right.end) <
               std::tuple(right.query / forms, right.start, left.end);
      }));

  MemTable table;
  for (size_t query = 0; query < block.size(); ++query)
    table.groups.push_back({first + query, 0, 0});
  for (auto* column : {&table.starts, &table.ends, &table.counts}) column->reserve(mems.size());
  table.texts.reserve(mems.size());
  for (const Mem& mem : mems) {
    RIF_RETURN_IF_ERROR(CheckpointAtStep(&mem - mems.data(), execution));
    Group& group = table.groups[mem.query / forms];
    // A match on one strand may equal one on the other, or lie inside it.
    if (group.size > 0 && mem.end <= table.ends.back()) {
      if (mem.start == table.starts.back() && mem.end == table.ends.back())
        table.counts.back() += mem.count;
      continue;
    }
    group.total = ++group.size;
    table.starts.push_back(mem.start);
    table.ends.push_back(mem.end);
    table.counts.push_back(mem.count);
    table.texts.push_back(
        search.View(block[mem.query / forms].substr(mem.start, mem.end - mem.start),
                    mem.query % forms, mem.position));
  }
  if (forms <= 2) return table;
  // A match without A, T or U has been found in both of the reverse forms.
  for (size_t begin = 0; begin < table.texts.size(); begin += kChunkRows) {
    const size_t rows = std::min(kChunkRows, table.texts.size() - begin);
    RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges,
                         search.Ranges(Patterns(table.texts).subspan(begin, rows)));
    for (size_t row = 0; row < rows; ++row)
      table.counts[begin + row] =
          PatternRanges::Exact(index.alphabet, ranges, {.both_strands = true}).Count(row);
  }
  return table;
}

struct HitColumns {
  std::vector<uint64_t> documents;
  std::vector<uint64_t> offsets;
  std::vector<uint8_t> reverse;
};

absl::StatusOr<HitColumns> LocateMems(const TextIndex& index, Patterns texts,
                                      const MemOptions& options, MemSearch& search,
                                      const Execution& execution) {
  HitColumns columns;
  if (options.max_positions == 0) return columns;
  RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges, search.Ranges(texts));
  const auto gather = [&](const HitChunk& chunk) {
    const auto append = [](auto& column, auto more) {
      column.insert(column.end(), more.begin(), more.end());
    };
    append(columns.documents, chunk.hits.documents);
    append(columns.offsets, chunk.hits.offsets);
    append(columns.reverse, chunk.hits.reverse);
    return absl::OkStatus();
  };
  RIF_RETURN_IF_ERROR(
      LocateRanges(index, PatternRanges::Exact(index.alphabet, ranges, {options.both_strands}),
                   options.max_positions, gather, execution));
  return columns;
}

absl::Status SendMems(const TextIndex& index, Patterns queries, const MemOptions& options,
                      Sink<SubstringChunk> sink, const Execution& execution) {
  const uint64_t most_rows =
      kChunkRows / std::clamp<uint64_t>(options.max_positions, 1, kChunkRows);
  return ForEachQueryBlock(queries, execution, [&](Patterns block, uint64_t first) -> absl::Status {
    MemSearch search(index, options.both_strands, execution);
    RIF_ASSIGN_OR_RETURN(const MemTable table,
                         FindMemsOfBlock(index, block, first, options, search, execution));
    return SendInChunks(
        table.groups, most_rows, [&](auto groups, uint64_t begin, uint64_t end) -> absl::Status {
          const auto rows = [&](const auto& column) {
            return std::span(column).subspan(begin, end - begin);
          };
          RIF_ASSIGN_OR_RETURN(const HitColumns hits,
                               LocateMems(index, rows(table.texts), options, search, execution));
          // Readers rely on the counts to divide the hits, and only a damaged index breaks that.
          uint64_t expected = 0;
          for (const uint64_t count : rows(table.counts))
            expected += std::min(count, options.max_positions);
          if (hits.offsets.size() != expected) return DamagedIndex();
          return sink({groups,
                       rows(table.starts),
                       rows(table.ends),
                       rows(table.counts),
                       {hits.documents, hits.offsets, hits.reverse}});
        });
  });
}

}  // namespace

absl::Status Index::FindMems(Patterns queries, const MemOptions& options, Sink<SubstringChunk> sink,
                             const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::matching, "matching"));
  RIF_RETURN_IF_ERROR(
      RequireFeature(info(), &Features::locate, "locate", options.max_positions > 0));
  RIF_RETURN_IF_ERROR(CheckPatterns(info(), queries, options.both_strands));
  return state_->Guard(sink, execution,
                       [&](Sink<SubstringChunk> guarded, const Execution& watched) {
                         return SendMems(*state_->text, queries, options, guarded, watched);
                       });
}

}  // namespace rif
