#include "core/lz77/dynamic_runs.h"

#include <algorithm>
#include <iterator>
#include <numeric>

namespace rif {
namespace {

constexpr size_t kMostLeafRuns = 48;
constexpr size_t kMostChildren = 16;

using PerChild = std::array<uint64_t, kMostChildren>;

uint64_t SumOfFirst(const PerChild& values, size_t count) {
  return std::accumulate(values.begin(), values.begin() + count, uint64_t{0});
}

template <typename Item>
void MoveSecondHalf(std::vector<Item>& from, std::vector<Item>& to) {
  const auto middle = from.begin() + from.size() / 2;
  std::move(middle, from.end(), std::back_inserter(to));
  from.erase(middle, from.end());
}

}  // namespace

struct DynamicRuns::Node {
  struct Run {
    uint64_t length : 56;
    uint64_t byte : 8;
    uint64_t sample;
  };

  bool full() const { return runs.size() >= kMostLeafRuns || children.size() == kMostChildren; }
  uint64_t Count(size_t column, size_t child) const {
    return column < counts.size() ? counts[column][child] : 0;
  }

  std::vector<Run> runs;  // Of a leaf.
  std::vector<std::unique_ptr<Node>> children;
  PerChild lengths = {};
  std::vector<PerChild> counts;  // By column.
};

DynamicRuns::DynamicRuns() : root_(std::make_unique<Node>()) {}
DynamicRuns::~DynamicRuns() = default;

uint64_t DynamicRuns::CountBelow(uint8_t byte) const {
  uint64_t count = 0;
  for (unsigned i = byte; i > 0; i &= i - 1) count += partial_counts_[i];
  return count;
}

DynamicRuns::Rank DynamicRuns::RankOf(uint8_t byte, uint64_t position) const {
  Rank rank;
  if (counts_[byte] == 0) return rank;
  const Node* node = root_.get();
  while (!node->children.empty()) {
    size_t child = 0;
    for (; child + 1 < node->children.size() && position >= node->lengths[child]; ++child) {
      position -= node->lengths[child];
      rank.before += node->Count(columns_[byte], child);
    }
    node = node->children[child].get();
  }
  for (const Node::Run& run : node->runs) {
    if (position < run.length)
      return {rank.before + (run.byte == byte ? position : 0), run.byte == byte};
    position -= run.length;
    rank.before += run.byte == byte ? run.length : 0;
  }
  return rank;
}

uint64_t DynamicRuns::SampleOf(uint8_t byte, uint64_t rank) const {
  const Node* node = root_.get();
  while (!node->children.empty()) {
    size_t child = 0;
    for (; rank >= node->Count(columns_[byte], child); ++child)
      rank -= node->Count(columns_[byte], child);
    node = node->children[child].get();
  }
  for (const Node::Run* run = node->runs.data();; ++run) {
    const uint64_t matching = run->byte == byte ? run->length : 0;
    if (rank < matching) return run->sample;
    rank -= matching;
  }
}

void DynamicRuns::Insert(uint64_t position, uint8_t byte, uint64_t sample, uint64_t next_sample) {
  if (counts_[byte]++ == 0) columns_[byte] = column_count_++;
  for (unsigned i = byte + 1; i <= 256; i += i & -i) ++partial_counts_[i];
  if (root_->full()) {
    auto root = std::make_unique<Node>();
    root->children.push_back(std::move(root_));
    root_ = std::move(root);
  }
  // Full nodes are split on the way down, so that a parent always has room.
  Node* node = root_.get();
  while (!node->children.empty()) {
    size_t child = 0;
    while (true) {
      for (; child + 1 < node->children.size() && position > node->lengths[child]; ++child)
        position -= node->lengths[child];
      if (!node->children[child]->full()) break;
      SplitChild(*node, child);
    }
    if (node->counts.size() < column_count_) node->counts.resize(column_count_);
    ++node->lengths[child];
    ++node->counts[columns_[byte]][child];
    node = node->children[child].get();
  }

  std::vector<Node::Run>& runs = node->runs;
  auto run = runs.begin();
  for (; run != runs.end() && position >= run->length; ++run) position -= run->length;
  if (position == 0 && run != runs.begin() && run[-1].byte == byte) {
    ++run[-1].length;
  } else if (run != runs.end() && run->byte == byte) {
    ++run->length;
    if (position == 0) run->sample = sample;
  } else if (position == 0) {
    runs.insert(run, {1, byte, sample});
  } else {
    const Node::Run rest = {run->length - position, run->byte, next_sample};
    run->length = position;
    runs.insert(run + 1, {{1, byte, sample}, rest});
  }
}

void DynamicRuns::SplitChild(Node& parent, size_t child) const {
  Node& left = *parent.children[child];
  auto right = std::make_unique<Node>();
  MoveSecondHalf(left.runs, right->runs);
  MoveSecondHalf(left.children, right->children);
  for (size_t i = 0; i < right->children.size(); ++i) Recount(*right, i);
  parent.children.insert(parent.children.begin() + child + 1, std::move(right));
  for (size_t i = child; i < parent.children.size(); ++i) Recount(parent, i);
}

void DynamicRuns::Recount(Node& parent, size_t child) const {
  const Node& node = *parent.children[child];
  parent.counts.resize(column_count_);
  parent.lengths[child] = SumOfFirst(node.lengths, node.children.size());
  for (size_t column = 0; column < column_count_; ++column) {
    parent.counts[column][child] =
        column < node.counts.size() ? SumOfFirst(node.counts[column], node.children.size()) : 0;
  }
  for (const Node::Run& run : node.runs) {
    parent.lengths[child] += run.length;
    parent.counts[columns_[run.byte]][child] += run.length;
  }
}

}  // namespace rif
