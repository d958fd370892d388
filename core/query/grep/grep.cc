// Grep: sorts the hits of all patterns, finds their lines, and reads those.
#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/base/hash_map.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/facade/index_state.h"
#include "core/facade/preconditions.h"
#include "core/query/grep/blocks.h"
#include "core/query/grep/line_sender.h"
#include "core/query/locate/pattern_search.h"
#include "core/query/locate/selection.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

struct PatternHit {
  uint32_t document;
  uint32_t length;
  uint64_t offset;

  bool operator<(const PatternHit& other) const {
    return document != other.document ? document < other.document : offset < other.offset;
  }
};

// Where a document's name is all that is wanted, its first hit is enough.
absl::StatusOr<std::vector<PatternHit>> GatherHits(const TextIndex& index, Patterns patterns,
                                                   HitSource source, const GrepOptions& options,
                                                   const Execution& execution) {
  std::vector<PatternHit> hits;
  Selection selection(index.documents, options.in, execution);
  const bool one_each = options.documents_only && !options.words;
  HashMap<uint64_t, bool> seen;
  RIF_RETURN_IF_ERROR(source([&](const HitChunk& chunk) {
    size_t first = 0;
    for (const Group& group : chunk.groups) {
      const std::span<const uint64_t> documents = chunk.hits.documents.subspan(first, group.size);
      RIF_RETURN_IF_ERROR(selection.ForEachIn(documents, [&](size_t i) {
        if (one_each && !seen.try_emplace(documents[i]).second) return;
        hits.push_back({static_cast<uint32_t>(documents[i]),
                        static_cast<uint32_t>(patterns[group.pattern].size()),
                        chunk.hits.offsets[first + i]});
      }));
      first += group.size;
    }
    if (hits.size() <= execution.max_sorted_hits) return absl::OkStatus();
    return absl::ResourceExhaustedError(absl::StrCat(
        "the patterns have more hits to sort than the limit of ", execution.max_sorted_hits));
  }));
  RIF_RETURN_IF_ERROR(SortWithCheckpoints(hits.begin(), hits.end(), execution));
  return hits;
}

bool IsWholeWord(const Blocks& blocks, const PatternHit& hit) {
  std::string around;
  if (hit.offset > 0) blocks.AppendText(hit.document, hit.offset - 1, hit.offset, around);
  blocks.AppendText(hit.document, hit.offset + hit.length, hit.offset + hit.length + 1, around);
  return std::ranges::none_of(around, IsWordByte);
}

absl::Status ReadAround(std::span<const PatternHit> hits, const GrepOptions& options,
                        Blocks& blocks) {
  // The rounds that follow for these hits mostly want the same blocks.
  blocks.Clear();
  for (const auto& [document, length, offset] : hits) {
    if (!options.documents_only) blocks.WantText(document, offset, offset + 1);
    if (!options.words) continue;
    if (offset > 0) blocks.WantText(document, offset - 1, offset);
    blocks.WantText(document, offset + length, offset + length + 1);
  }
  return blocks.Read();
}

// `source` gives the hits of `patterns` in all documents.
absl::Status SendLines(const TextIndex& index, Patterns patterns, HitSource source,
                       const GrepOptions& options, Sink<GrepChunk> sink,
                       const Execution& execution) {
  RIF_ASSIGN_OR_RETURN(const std::vector<PatternHit> hits,
                       GatherHits(index, patterns, source, options, execution));
  Blocks blocks(index, execution);
  LineSender sender(index.documents, blocks, options, sink);
  std::vector<uint64_t> documents;
  std::vector<MatchingLine> lines;
  // The first batches are small, for a caller that wants only the first lines.
  size_t size = 128;
  for (std::span<const PatternHit> left = hits; !left.empty();
       size = std::min(2 * size, blocks.batch())) {
    RIF_RETURN_IF_ERROR(Checkpoint(execution));
    const std::span<const PatternHit> batch =
        left.first(std::min({size, blocks.batch(), left.size()}));
    left = left.subspan(batch.size());
    documents.clear();
    for (const PatternHit& hit : batch) documents.push_back(hit.document);
    if (!options.documents_only) RIF_RETURN_IF_ERROR(blocks.Open(documents));
    RIF_RETURN_IF_ERROR(ReadAround(batch, options, blocks));
    lines.clear();
    for (const PatternHit& hit : batch) {
      if (options.words && !IsWholeWord(blocks, hit)) continue;
      lines.push_back({hit.document,
                       options.documents_only ? 0 : blocks.LineOf(hit.document, hit.offset),
                       hit.offset, hit.length});
    }
    RIF_RETURN_IF_ERROR(sender.Send(lines, left.empty() ? kNoLimit : left.front().document));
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

}  // namespace

absl::Status Index::Grep(Patterns patterns, const GrepOptions& options, Sink<GrepChunk> sink,
                         const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::locate, "locate"));
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::extract, "extract"));
  const LocateOptions search = {.tolerance = {.ignore_case = options.ignore_case}};
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, search));
  RIF_RETURN_IF_ERROR(CheckGrep(patterns, options));
  return state_->Guard(sink, execution, [&](Sink<GrepChunk> guarded, const Execution& watched) {
    const auto locate = [&](Sink<AlignedChunk> hits) {
      return LocateInText(*state_->text, patterns, search, hits, watched);
    };
    return SendLines(*state_->text, patterns, locate, options, guarded, watched);
  });
}

}  // namespace rif
