#include "core/graph/de_bruijn.h"

#include <algorithm>
#include <deque>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif {
namespace {

class KmerCollector : public DocumentSink {
 public:
  KmerCollector(size_t k, MemoryCheck check) : k_(k), check_(check) {}

  absl::Status BeginSource(std::string_view /*name*/) override { return absl::OkStatus(); }
  absl::Status BeginDocument(std::string_view /*name*/, std::string_view /*header*/) override {
    return Collect(0);
  }
  absl::Status Append(std::string_view text) override {
    pending_ += text;
    return pending_.size() > k_ + (1 << 12) ? Collect(k_) : absl::OkStatus();
  }

  absl::StatusOr<DeBruijnGraph> Finish() {
    RIF_RETURN_IF_ERROR(Collect(0));
    if (texts_.empty())
      return absl::InvalidArgumentError(absl::StrCat("no sequence has ", k_, " letters"));
    std::vector<bool> entered(texts_.size());
    for (const auto& [from, to] : edges_) entered[to] = true;
    for (uint64_t vertex = 0; vertex < entered.size(); ++vertex) {
      if (!entered[vertex]) RIF_RETURN_IF_ERROR(AddWalk(texts_[vertex], 0));
    }

    DeBruijnGraph result;
    result.graph.vertices = texts_.size();
    for (const auto& [from, to] : edges_)
      result.graph.edges.push_back({static_cast<uint8_t>(texts_[to].back()), from, to});
    std::vector<uint64_t> order(texts_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](uint64_t left, uint64_t right) {
      return std::lexicographical_compare(texts_[left].rbegin(), texts_[left].rend(),
                                          texts_[right].rbegin(), texts_[right].rend(),
                                          std::less<uint8_t>());
    });
    result.graph.Renumber(order);
    for (uint64_t rank = 0; rank < order.size(); ++rank) {
      if (texts_[order[rank]].size() < k_) result.padding.push_back(rank);
    }
    return result;
  }

 private:
  // Adds the pending text's k-mers, and keeps its last `overlap` letters pending.
  absl::Status Collect(size_t overlap) {
    const size_t known = texts_.size();
    RIF_RETURN_IF_ERROR(AddWalk(kept_.emplace_back(pending_), k_));
    if (texts_.size() == known) {
      kept_.pop_back();
    } else {
      kept_bytes_ += pending_.size() + sizeof(std::string);
    }
    pending_.erase(0, pending_.size() - overlap);
    return absl::OkStatus();
  }

  // Links the vertices that end at each offset of `text` from `first_end`.
  absl::Status AddWalk(std::string_view text, size_t first_end) {
    // As measured, when the tables have just grown.
    constexpr uint64_t kVertexBytes = 95;
    constexpr uint64_t kEdgeBytes = 75;
    for (uint64_t end = first_end, previous = 0; end <= text.size(); ++end) {
      const std::string_view letters = text.substr(end - std::min(end, k_), std::min(end, k_));
      const auto [entry, added] = numbers_.emplace(ToAbsl(letters), texts_.size());
      if (added) texts_.push_back(letters);
      if (end > first_end) edges_.emplace(previous, entry->second);
      previous = entry->second;
      RIF_RETURN_IF_ERROR(
          check_(kept_bytes_ + kVertexBytes * texts_.size() + kEdgeBytes * edges_.size()));
    }
    return absl::OkStatus();
  }

  const size_t k_;
  const MemoryCheck check_;
  uint64_t kept_bytes_ = 0;
  std::string pending_;
  std::deque<std::string> kept_;  // The stretches that brought a new k-mer.
  std::vector<std::string_view> texts_;
  absl::flat_hash_map<absl::string_view, uint64_t> numbers_;
  absl::flat_hash_set<std::pair<uint64_t, uint64_t>> edges_;
};

}  // namespace

absl::StatusOr<DeBruijnGraph> BuildDeBruijnGraph(CollectionReader& reader, size_t k,
                                                 MemoryCheck check) {
  KmerCollector collector(k, check);
  RIF_RETURN_IF_ERROR(reader.ReadInto(collector));
  return collector.Finish();
}

}  // namespace rif
