#include "core/query/matching/mem_walk.h"

#include <algorithm>
#include <optional>

#include "core/base/hash_map.h"
#include "core/base/status_macros.h"
#include "core/query/matching/segments.h"
#include "core/query/matching/statistics_walk.h"
#include "core/query/search/search.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

// The longest match that ends at `end`. Its start never falls as its end rises, and it is a MEM if
// the next end's match starts later.
struct Probe {
  uint64_t start;
  uint64_t end;
  uint64_t count;

  uint64_t length() const { return end - start; }
};

// Sweeps one query from left to right, choosing the ends to probe.
class Sweep {
 public:
  Sweep(uint64_t query, uint64_t size)
      : query_(query), size_(size), allowance_(kStepsPerByte * size) {}

  uint64_t query() const { return query_; }
  bool gave_up() const { return allowance_ == 0; }

  void Learn(const Probe& probe) {
    constexpr uint64_t kLeastSteps = 16;
    allowance_ -= std::min(allowance_, std::max(probe.length(), kLeastSteps));
    ahead_.push_back(probe);
  }

  // Adds the MEMs that are now certain, and returns the next end to probe, if any.
  std::optional<uint64_t> Advance(uint64_t min_length, std::vector<Mem>& mems) {
    for (; !ahead_.empty(); ahead_.pop_back()) {
      const Probe& next = ahead_.back();
      if (next.start != passed_.start) {
        if (passed_.length() < min_length) {
          if (passed_.start + min_length < next.end) return passed_.start + min_length;
        } else if (passed_.end + 1 < next.end) {
          return GuessEnd(next, min_length);
        } else {
          mems.push_back({query_, passed_.start, passed_.end, passed_.count});
        }
      }
      passed_ = next;
    }
    if (passed_.end < size_) {
      // On the wrong strand, short matches lead all the way to the end.
      if (passed_.length() >= min_length) return size_;
      if (passed_.start + min_length <= size_) return passed_.start + min_length;
    } else if (passed_.length() >= min_length) {
      mems.push_back({query_, passed_.start, passed_.end, passed_.count});
    }
    return std::nullopt;
  }

 private:
  static constexpr uint64_t kStepsPerByte = 12;

  // A long match most likely ends just before the error at which the next one starts.
  uint64_t GuessEnd(const Probe& next, uint64_t min_length) const {
    if (next.length() < min_length) return next.end - 1;
    return next.start > passed_.end ? next.start : (passed_.end + next.end) / 2;
  }

  uint64_t query_;
  uint64_t size_;
  uint64_t allowance_;
  Probe passed_ = {};         // All MEMs that end before this have been added.
  std::vector<Probe> ahead_;  // Descending by end.
};

// Each round probes once in every unfinished query. Those that it gives up on join `others`.
absl::Status FindByProbing(const TextIndex& index, Patterns queries, std::vector<Sweep> sweeps,
                           uint64_t min_length, std::vector<Mem>& mems,
                           std::vector<uint64_t>& others, const Execution& execution) {
  std::vector<std::string_view> prefixes;
  while (!sweeps.empty()) {
    prefixes.clear();
    for (Sweep& sweep : sweeps) {
      const std::optional<uint64_t> end = sweep.Advance(min_length, mems);
      if (end && sweep.gave_up()) others.push_back(sweep.query());
      if (!end || sweep.gave_up()) continue;
      std::swap(sweeps[prefixes.size()], sweep);
      prefixes.push_back(queries[sweeps[prefixes.size()].query()].substr(0, *end));
    }
    sweeps.erase(sweeps.begin() + prefixes.size(), sweeps.end());
    RIF_ASSIGN_OR_RETURN(
        const std::vector<Range> ranges,
        Search(index, prefixes, {.shortest_suffix = min_length, .counts_only = true}, execution));
    for (size_t i = 0; i < sweeps.size(); ++i) {
      sweeps[i].Learn({ranges[i].unmatched, prefixes[i].size(), ranges[i].count});
    }
  }
  return absl::OkStatus();
}

// Adds MEMs, and counts them in batches. In periodic text the same long MEM recurs at every period,
// and is searched once a batch: the same position and length mean the same text.
class MemCounter {
 public:
  MemCounter(const TextIndex& index, std::vector<Mem>& mems, const Execution& execution)
      : index_(index), mems_(mems), execution_(execution), counted_(mems.size()) {}

  absl::Status Add(Mem mem, std::string_view text) {
    constexpr size_t kBatch = 1 << 14;
    const auto [search, added] = searches_.try_emplace({mem.position, text.size()}, texts_.size());
    if (added) texts_.push_back(text);
    mem.count = search->second;  // Until the search is made.
    mems_.push_back(mem);
    return texts_.size() < kBatch ? absl::OkStatus() : Flush();
  }

  absl::Status Flush() {
    RIF_ASSIGN_OR_RETURN(const std::vector<Range> ranges,
                         Search(index_, texts_, {.counts_only = true}, execution_));
    for (; counted_ < mems_.size(); ++counted_)
      mems_[counted_].count = ranges[mems_[counted_].count].count;
    searches_.clear();
    texts_.clear();
    return absl::OkStatus();
  }

 private:
  const TextIndex& index_;
  std::vector<Mem>& mems_;
  const Execution& execution_;
  size_t counted_;
  HashMap<std::pair<uint64_t, uint64_t>, size_t> searches_;
  std::vector<std::string_view> texts_;
};

absl::Status FindByMatching(const TextIndex& index, Patterns queries,
                            std::span<const uint64_t> chosen, uint64_t min_length,
                            std::vector<Mem>& mems, const Execution& execution) {
  std::vector<std::string_view> texts;
  for (const uint64_t query : chosen) texts.push_back(queries[query]);
  RIF_ASSIGN_OR_RETURN(const Segments segments,
                       FindPromisingSegments(index, texts, min_length, execution));
  RIF_ASSIGN_OR_RETURN(const LongestMatches matches,
                       FindLongestMatches(index, segments.texts, true, execution));
  MemCounter counter(index, mems, execution);
  size_t entry = 0;
  for (size_t segment = 0; segment < segments.texts.size(); ++segment) {
    const std::string_view text = segments.texts[segment];
    const uint64_t query = chosen[segments.queries[segment]];
    for (size_t i = 0; i < text.size(); ++i, ++entry) {
      RIF_RETURN_IF_ERROR(CheckpointAtStep(entry, execution));
      const uint64_t length = matches.lengths[entry];
      if (length < min_length || (i > 0 && matches.lengths[entry - 1] > length)) continue;
      const uint64_t start = text.data() - queries[query].data() + i;
      RIF_RETURN_IF_ERROR(counter.Add({query, start, start + length, 0, matches.positions[entry]},
                                      text.substr(i, length)));
    }
  }
  return counter.Flush();
}

}  // namespace

absl::StatusOr<std::vector<Mem>> FindStrandMems(const TextIndex& index, Patterns queries,
                                                uint64_t min_length, const Execution& execution) {
  // Probes of one query cannot overlap their cache misses, and gain nothing where matches of
  // `min_length` occur by chance.
  constexpr size_t kLongestProbed = 2048;
  const bool selective = min_length >= index.kmers.k() + 8;
  std::vector<Sweep> sweeps;
  std::vector<uint64_t> others;
  for (uint64_t query = 0; query < queries.size(); ++query) {
    if (selective && queries[query].size() <= kLongestProbed) {
      sweeps.emplace_back(query, queries[query].size());
    } else {
      others.push_back(query);
    }
  }
  std::vector<Mem> mems;
  RIF_RETURN_IF_ERROR(
      FindByProbing(index, queries, std::move(sweeps), min_length, mems, others, execution));
  std::ranges::sort(others);
  std::erase_if(mems,
                [&](const Mem& mem) { return std::ranges::binary_search(others, mem.query); });
  RIF_RETURN_IF_ERROR(FindByMatching(index, queries, others, min_length, mems, execution));
  return mems;
}

}  // namespace rif
