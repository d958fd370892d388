#include "core/query/locate/chains.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace rif {
namespace {

// Starting a chain costs as much as walking a few dozen hits.
constexpr uint64_t kShortestChain = 128;

}  // namespace

// A long chain does less harm where each of its reads is quick.
ChainCutter::ChainCutter(const TextIndex& index)
    : index_(index), long_run_(index.phi.shape().stored_bytes() < kCachedTableBytes ? 3000 : 512) {}

uint64_t ChainCutter::PatienceFor(uint64_t run) const {
  return run < long_run_ ? 0 : std::min(run * run >> 15, run / 16);
}

void ChainCutter::Add(const Chain& chain, MoveTable::Cursor first) {
  if (chain.length() >= 2 * kShortestChain) {
    parts_.push_back({first, static_cast<uint32_t>(chains_.size()), chain.begin, chain.end, 0});
  }
  chains_.push_back(chain);
}

uint32_t ChainCutter::Cut() {
  std::vector<Part> round;
  while (!parts_.empty()) {
    round.swap(parts_);
    parts_.clear();
    for (const Part& part : round) index_.lf.Prefetch(part.first.row);
    for (const Part& part : round) CutAtRuns(part);
  }
  for (; cut_ < chains_.size(); ++cut_) longest_ = std::max(longest_, chains_[cut_].length());
  return longest_;
}

void ChainCutter::CutAtRuns(Part part) {
  const MoveTable& lf = index_.lf;
  const MoveTable::Row last_row = lf.RowAt(lf.shape().rows - 1);
  MoveTable::Cursor run = lf.Settle(part.first);
  MoveTable::Row row = run.row;
  for (uint64_t begin = part.begin;; run = lf.First(row)) {
    uint64_t end = begin + lf.Distance(run, lf.Last(row)) + 1;
    for (row += lf.stride();
         end < part.end && row <= last_row && lf.Symbol(row) == lf.Symbol(run.row);
         row += lf.stride()) {
      end += lf.Length(row);
    }
    end = std::min<uint64_t>(end, part.end);
    if (part.steps < PatienceFor(end - begin)) {
      parts_.push_back({lf.Move(run), part.chain, static_cast<uint32_t>(begin),
                        static_cast<uint32_t>(end), part.steps + 1});
    }
    if (end == part.end || row > last_row) return;
    begin = end;
    Chain& chain = chains_[part.chain];
    if (begin < chain.begin + kShortestChain || begin + kShortestChain > chain.end) continue;
    const Chain rest = {Chain::Toehold::kRun,
                        chain.origin,
                        lf.NumberOf(row),
                        0 - uint64_t{part.steps},
                        static_cast<uint32_t>(begin),
                        std::exchange(chain.end, begin)};
    part.chain = chains_.size();
    chains_.push_back(rest);
  }
}

std::vector<Chain> ChainCutter::Take() {
  Cut();
  std::array<uint32_t, 34> places = {};
  for (const Chain& chain : chains_) ++places[std::countl_zero(chain.length()) + 1];
  for (size_t i = 1; i < places.size(); ++i) places[i] += places[i - 1];
  std::vector<Chain> ordered(chains_.size());
  for (const Chain& chain : chains_) ordered[places[std::countl_zero(chain.length())]++] = chain;
  chains_.clear();
  cut_ = longest_ = 0;
  return ordered;
}

}  // namespace rif
