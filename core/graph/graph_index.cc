#include "core/graph/graph_index.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/query/chunks.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/slices.h"

namespace rif {

absl::StatusOr<GraphIndex> GraphIndex::Open(const Container& container) {
  GraphIndex graph;
  RIF_ASSIGN_OR_RETURN(const auto shape, container.Fields("graph.shape", 3));
  graph.vertices_ = shape[0];
  graph.k_ = shape[1];
  if (graph.vertices_ > MoveShape::kLargestSize || graph.k_ > kLongestKmer ||
      shape[2] > graph.vertices_) {
    return DamagedSection("graph.shape", "its fields are impossible");
  }
  if (shape[2] != 0) {
    graph.first_identifier_ = shape[2] - 1;
    RIF_ASSIGN_OR_RETURN(graph.phi_, MoveTable::Open(container, "graph.phi"));
  }
  RIF_ASSIGN_OR_RETURN(graph.label_starts_, container.Array("graph.label_starts", 257));
  const uint64_t bundles = graph.label_starts_[256];
  RIF_ASSIGN_OR_RETURN(graph.from_, container.Array("graph.from", bundles));
  RIF_ASSIGN_OR_RETURN(graph.from_end_, container.Array("graph.from_end", bundles));
  RIF_ASSIGN_OR_RETURN(graph.to_, container.Array("graph.to", bundles));
  RIF_ASSIGN_OR_RETURN(graph.samples_,
                       container.Array("graph.samples", shape[2] != 0 ? bundles : 0));
  RIF_ASSIGN_OR_RETURN(graph.stems_, StringArray::Open(container, "graph.stems"));
  RIF_ASSIGN_OR_RETURN(graph.series_starts_,
                       container.Array("graph.series_starts", graph.stems_.size()));
  RIF_ASSIGN_OR_RETURN(graph.series_counters_,
                       container.Array("graph.series_counters", graph.stems_.size()));
  RIF_ASSIGN_OR_RETURN(graph.padding_, container.Array("graph.padding"));
  return graph;
}

absl::Status GraphIndex::CheckReferences() const {
  if (phi_) RIF_RETURN_IF_ERROR(phi_->CheckReferences("graph.phi", 1));
  RIF_RETURN_IF_ERROR(CheckEntriesBelow("graph.label_starts", label_starts_, from_.size() + 1));
  RIF_RETURN_IF_ERROR(CheckEntriesBelow("graph.from", from_, vertices_));
  RIF_RETURN_IF_ERROR(CheckEntriesBelow("graph.from_end", from_end_, vertices_ + 1));
  RIF_RETURN_IF_ERROR(CheckEntriesBelow("graph.to", to_, vertices_));
  RIF_RETURN_IF_ERROR(CheckEntriesBelow("graph.samples", samples_, vertices_));
  RIF_RETURN_IF_ERROR(CheckEntriesBelow("graph.series_starts", series_starts_, vertices_));
  RIF_RETURN_IF_ERROR(CheckEntriesBelow("graph.stems.ends", stems_.ends, stems_.bytes.size() + 1));
  return CheckEntriesBelow("graph.padding", padding_, vertices_);
}

absl::Status GraphIndex::Verify() const {
  for (uint64_t bundle = 0, entered = 0; bundle < from_.size(); ++bundle) {
    if (from_end_[bundle] <= from_[bundle] || to_[bundle] < entered)
      return DamagedSection("graph.to", "the edges are out of order");
    entered = to_[bundle] + (from_end_[bundle] - from_[bundle]) - 1;
  }
  return phi_ ? phi_->CheckStructure("graph.phi") : absl::OkStatus();
}

absl::StatusOr<GraphIndex::Reached> GraphIndex::Follow(std::string_view pattern,
                                                       const Execution& execution) const {
  Reached reached = {0, vertices_, first_identifier_};
  for (size_t i = 0; i < pattern.size(); ++i) {
    if (i % 4096 == 4095) RIF_RETURN_IF_ERROR(Checkpoint(execution));
    const auto label = static_cast<uint8_t>(k_ > 0 ? absl::ascii_toupper(pattern[i]) : pattern[i]);
    const uint64_t first =
        from_end_.UpperBound(reached.begin, label_starts_[label], label_starts_[label + 1]);
    const uint64_t end = from_.UpperBound(reached.end - 1, first, label_starts_[label + 1]);
    if (first == end) return Reached{};
    // Inside a bundle each edge leads to the next identifier; its first edge has a sample.
    const uint64_t skipped = reached.begin - std::min(reached.begin, from_[first]);
    reached = {to_[first] + skipped,
               std::min(vertices_,
                        to_[end - 1] + std::min(reached.end, from_end_[end - 1]) - from_[end - 1]),
               skipped > 0 ? reached.toehold + 1 : samples_[first]};
    if (reached.begin >= reached.end) return Reached{};
  }
  return reached;
}

absl::Status GraphIndex::Count(Patterns patterns, std::span<uint64_t> counts,
                               const Execution& execution) const {
  return ForEachSlice(
      patterns.size(), 64, 64, execution, [&](size_t begin, size_t end) -> absl::Status {
        for (size_t i = begin; i < end; ++i) {
          RIF_ASSIGN_OR_RETURN(const Reached reached, Follow(patterns[i], execution));
          counts[i] = CountOf(reached);
        }
        return absl::OkStatus();
      });
}

absl::Status GraphIndex::Locate(Patterns patterns, uint64_t limit, Sink<HitChunk> sink,
                                const Execution& execution) const {
  std::vector<Reached> rest(patterns.size());
  std::vector<Group> whole;
  for (size_t i = 0; i < patterns.size(); ++i) {
    if (i % 64 == 63) RIF_RETURN_IF_ERROR(Checkpoint(execution));
    RIF_ASSIGN_OR_RETURN(rest[i], Follow(patterns[i], execution));
    whole.push_back({i, std::min(limit, CountOf(rest[i])), CountOf(rest[i])});
  }
  std::vector<uint64_t> vertices;
  return SendInChunks(whole, kChunkRows, [&](std::span<const Group> groups, uint64_t, uint64_t) {
    vertices.clear();
    for (const Group& group : groups) {
      Reached& reached = rest[group.pattern];
      uint64_t padding = PaddingBefore(reached.begin);
      MoveTable::Cursor cursor = phi_ ? phi_->Find(reached.toehold) : MoveTable::Cursor{};
      for (uint64_t i = 0; i < group.size; ++i, ++reached.begin) {
        for (; padding < padding_.size() && padding_[padding] == reached.begin; ++padding)
          ++reached.begin;
        vertices.push_back(phi_ ? reached.toehold : reached.begin);
        if (phi_) reached.toehold = phi_->ExactPosition(cursor = phi_->Settle(phi_->Move(cursor)));
      }
    }
    RIF_RETURN_IF_ERROR(Checkpoint(execution));
    return sink({groups, {{}, vertices, {}}});
  });
}

std::string GraphIndex::VertexName(uint64_t vertex) const {
  if (k_ == 0) {
    const uint64_t series = series_starts_.UpperBound(vertex) - 1;
    std::string name(stems_[series]);
    if (series_counters_[series] != 0)
      absl::StrAppend(&name, series_counters_[series] - 1 + vertex - series_starts_[series]);
    return name;
  }
  // Any walk back from a k-mer spells it.
  std::string kmer(k_, '\0');
  for (uint64_t i = k_; i-- > 0;) {
    const uint64_t bundle = to_.UpperBound(vertex) - 1;
    kmer[i] = static_cast<char>(label_starts_.UpperBound(bundle) - 1);
    vertex = from_[bundle] + (vertex - to_[bundle]);
  }
  return kmer;
}

}  // namespace rif
