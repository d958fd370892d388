// Counts each pattern's hits by document, source or sample, in time that follows the hits and not
// the number of documents. A pattern with many hits uses a counter for each document. The documents
// of one with few are sorted instead.
#include <algorithm>
#include <utility>
#include <vector>

#include "core/base/status_macros.h"
#include "core/facade/index_state.h"
#include "core/facade/preconditions.h"
#include "core/query/chunks.h"
#include "core/query/locate/pattern_search.h"
#include "core/query/locate/selection.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

// Sorts numbers of `bits` bits by their digits, whose size suits the amount.
absl::Status SortByDigits(std::vector<uint32_t>& numbers, unsigned bits,
                          std::vector<uint32_t>& spare, const Execution& execution) {
  constexpr size_t kLeastForDigits = 32;
  constexpr unsigned kMostDigitBits = 11;
  if (numbers.size() < kLeastForDigits) {
    std::ranges::sort(numbers);
    return absl::OkStatus();
  }
  const unsigned passes = (bits - 1) / std::min(BitsFor(numbers.size()), kMostDigitBits) + 1;
  const unsigned digit_bits = (bits - 1) / passes + 1;
  const uint32_t mask = LowMask(digit_bits);
  spare.resize(numbers.size());
  for (unsigned shift = 0; shift < bits; shift += digit_bits, numbers.swap(spare)) {
    if (numbers.size() > kChunkRows) RIF_RETURN_IF_ERROR(Checkpoint(execution));
    uint32_t places[1 << kMostDigitBits];
    std::fill_n(places, mask + 1, 0);
    for (const uint32_t number : numbers) ++places[number >> shift & mask];
    for (uint32_t digit = 0, place = 0; digit <= mask; ++digit)
      place += std::exchange(places[digit], place);
    for (const uint32_t number : numbers) spare[places[number >> shift & mask]++] = number;
  }
  return absl::OkStatus();
}

class Tally {
 public:
  Tally(const DocumentTable& documents, const TallyOptions& options, const SampleGroups* samples,
        Sink<TallyChunk> sink, const Execution& execution)
      : documents_(documents),
        options_(options),
        samples_(samples),
        sink_(sink),
        execution_(execution),
        selection_(documents, options.in, execution),
        key_count_(samples != nullptr ? samples->first_document.size() : documents.size()) {}

  // Finds the rows that every pattern has under `all`.
  absl::Status ListAllRows() {
    std::vector<bool> listed(options_.by_source ? documents_.sources().size() : key_count_,
                             selection_.everything());
    for (uint64_t document = 0; !selection_.everything() && document < documents_.size();
         ++document) {
      RIF_RETURN_IF_ERROR(selection_.ForEachIn({&document, 1}, [&](size_t) {
        const uint64_t key = options_.by_source ? documents_.SourceOf(document) : KeyOf(document);
        if (key < listed.size()) listed[key] = true;
      }));
    }
    for (uint64_t key = 0; key < listed.size(); ++key) {
      if (listed[key]) all_rows_.push_back(key);
    }
    return absl::OkStatus();
  }

  // Takes the documents of some of a pattern's hits.
  absl::Status Add(const Group& group, std::span<const uint64_t> hits) {
    seen_ += hits.size();
    if (samples_ != nullptr || !selection_.everything()) {
      chosen_.clear();
      RIF_RETURN_IF_ERROR(
          selection_.ForEachIn(hits, [&](size_t i) { chosen_.push_back(KeyOf(hits[i])); }));
      hits = chosen_;
    }
    counted_ += hits.size();
    const bool dense = group.total >= key_count_ / kKeysPerHit;
    if (dense) {
      counters_.resize(key_count_);
      uint64_t* counters = counters_.data();
      for (const uint64_t key : hits) ++counters[key];
    } else {
      listed_.insert(listed_.end(), hits.begin(), hits.end());
    }
    if (seen_ < group.total) return absl::OkStatus();

    seen_ = 0;
    const size_t first_row = rows_;
    // A row is written before it is known to be needed.
    const size_t room = rows_ + std::max(std::min(group.total, key_count_), all_rows_.size()) + 1;
    keys_.resize(std::max(keys_.size(), room));
    occurrences_.resize(keys_.size());
    RIF_RETURN_IF_ERROR(dense ? EmptyCounters() : EmptyList());
    if (options_.by_source) JoinSources(first_row);
    if (options_.all) AddZeros(first_row);
    for (size_t row = first_row; samples_ != nullptr && row < rows_; ++row)
      keys_[row] = samples_->first_document[keys_[row]];
    groups_.push_back({group.pattern, rows_ - first_row, rows_ - first_row});
    totals_.push_back(std::exchange(counted_, 0));
    return rows_ + groups_.size() < kCachedRows ? absl::OkStatus() : Flush();
  }

  absl::Status Flush() {
    RIF_RETURN_IF_ERROR(
        SendInChunks(groups_, kChunkRows, [&](auto groups, size_t begin, size_t end) {
          return sink_({groups,
                        {&totals_[groups[0].pattern - groups_[0].pattern], groups.size()},
                        {&keys_[begin], end - begin},
                        {&occurrences_[begin], end - begin}});
        }));
    groups_.clear();
    totals_.clear();
    rows_ = 0;
    return absl::OkStatus();
  }

 private:
  // Reading this many counters costs as much as sorting one hit.
  static constexpr uint64_t kKeysPerHit = 8;
  static constexpr size_t kCachedRows = 1 << 14;

  // What is counted: a document, or its sample.
  uint64_t KeyOf(uint64_t document) const {
    return samples_ != nullptr ? samples_->sample_of_document[document] : document;
  }

  absl::Status EmptyCounters() {
    constexpr uint64_t kCountersPerCheckpoint = 1 << 20;
    uint64_t* counters = counters_.data();
    uint64_t* keys = keys_.data();
    uint64_t* occurrences = occurrences_.data();
    size_t row = rows_;
    for (uint64_t key = 0; key < key_count_;) {
      if (key > 0) RIF_RETURN_IF_ERROR(Checkpoint(execution_));
      const uint64_t end = std::min(key + kCountersPerCheckpoint, key_count_);
      for (; key < end; ++key) {
        keys[row] = key;
        const uint64_t count = occurrences[row] = std::exchange(counters[key], 0);
        row += count != 0;
      }
    }
    rows_ = row;
    return absl::OkStatus();
  }

  absl::Status EmptyList() {
    RIF_RETURN_IF_ERROR(SortByDigits(listed_, BitsFor(key_count_ - 1), spare_, execution_));
    size_t row = rows_;
    for (size_t i = 0, first_equal = 0; i < listed_.size(); ++i) {
      keys_[row] = listed_[i];
      occurrences_[row] = i + 1 - first_equal;
      const bool last_equal = i + 1 == listed_.size() || listed_[i + 1] != listed_[i];
      row += last_equal;
      first_equal = last_equal ? i + 1 : first_equal;
    }
    rows_ = row;
    listed_.clear();
    return absl::OkStatus();
  }

  // A source's documents are consecutive, so its rows are too.
  void JoinSources(size_t first_row) {
    const size_t end = std::exchange(rows_, first_row);
    for (size_t row = first_row, source = 0; row < end; ++rows_) {
      if (keys_[row] >= documents_.SourceEnd(source)) ++source;
      if (keys_[row] >= documents_.SourceEnd(source)) source = documents_.SourceOf(keys_[row]);
      uint64_t sum = occurrences_[row];
      for (const uint64_t limit = documents_.SourceEnd(source); ++row < end && keys_[row] < limit;)
        sum += occurrences_[row];
      keys_[rows_] = source;
      occurrences_[rows_] = sum;
    }
  }

  // From the end, so that no row is overwritten before it is moved.
  void AddZeros(size_t first_row) {
    size_t found = std::exchange(rows_, first_row + all_rows_.size());
    for (size_t row = rows_; row-- > first_row;) {
      const uint64_t key = all_rows_[row - first_row];
      occurrences_[row] = found > first_row && keys_[found - 1] == key ? occurrences_[--found] : 0;
      keys_[row] = key;
    }
  }

  const DocumentTable& documents_;
  const TallyOptions options_;
  const SampleGroups* const samples_;
  const Sink<TallyChunk> sink_;
  const Execution& execution_;
  Selection selection_;
  const uint64_t key_count_;
  std::vector<uint64_t> all_rows_;

  uint64_t seen_ = 0;     // Of the current pattern's hits.
  uint64_t counted_ = 0;  // Those of them that are selected.
  std::vector<uint64_t> chosen_;
  std::vector<uint64_t> counters_;
  std::vector<uint32_t> listed_;
  std::vector<uint32_t> spare_;

  std::vector<Group> groups_;
  std::vector<uint64_t> totals_;
  size_t rows_ = 0;
  std::vector<uint64_t> keys_;
  std::vector<uint64_t> occurrences_;
};

// `source` gives the hits in all documents. Rows are by sample if `samples` is given.
absl::Status TallyHits(HitSource source, const DocumentTable& documents,
                       const TallyOptions& options, const SampleGroups* samples,
                       Sink<TallyChunk> sink, const Execution& execution) {
  Tally tally(documents, options, samples, sink, execution);
  if (options.all) RIF_RETURN_IF_ERROR(tally.ListAllRows());
  RIF_RETURN_IF_ERROR(source([&](const HitChunk& chunk) {
    size_t hit = 0;
    for (const Group& group : chunk.groups) {
      RIF_RETURN_IF_ERROR(tally.Add(group, chunk.hits.documents.subspan(hit, group.size)));
      hit += group.size;
    }
    return absl::OkStatus();
  }));
  return tally.Flush();
}

}  // namespace

absl::Status Index::CountByDocument(Patterns patterns, const TallyOptions& options,
                                    Sink<TallyChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::locate, "locate"));
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, options));
  const DocumentTable& documents = state_->text->documents;
  return state_->Guard(sink, execution, [&](Sink<TallyChunk> guarded, const Execution& watched) {
    RIF_ASSIGN_OR_RETURN(const auto samples, state_->SamplesFor(options, watched));
    const auto locate = [&](Sink<AlignedChunk> hits) {
      return LocateInText(*state_->text, patterns,
                          {.both_strands = options.both_strands, .tolerance = options.tolerance},
                          hits, watched);
    };
    return TallyHits(locate, documents, options, samples.get(), guarded, watched);
  });
}

}  // namespace rif
