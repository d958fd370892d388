// PCR products: an inexact search finds the sites of both primers, in order, and a sweep pairs
// them.
#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/facade/index_state.h"
#include "core/facade/preconditions.h"
#include "core/query/approximate/approximate.h"
#include "core/query/chunks.h"
#include "core/query/pattern_error.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

struct Site {
  uint32_t document;
  uint32_t mismatches;
  uint64_t start;

  std::pair<uint64_t, uint64_t> place() const { return {document, start}; }
};

struct PrimerSites {
  uint64_t length = 0;
  std::vector<Site> pointing_right;  // On the forward strand.
  std::vector<Site> pointing_left;
};

// Goes through the sites where one primer points right, with those where the other then faces it.
class FacingSites {
 public:
  FacingSites(const PrimerSites& left, const PrimerSites& right, uint64_t max_length)
      : lefts_(left.pointing_right),
        rights_(right.pointing_left),
        right_length_(right.length),
        least_gap_(left.length - std::min(left.length, right.length)),
        most_gap_(max_length - right.length) {
    if (max_length < std::max(left.length, right.length)) lefts_ = {};
  }

  bool done() const { return lefts_.empty(); }
  const Site& left() const { return lefts_.front(); }
  uint64_t right_length() const { return right_length_; }

  // Returns the partners of left(), and moves on.
  std::span<const Site> Take() {
    const auto [document, start] = left().place();
    lefts_ = lefts_.subspan(1);
    while (begin_ < rights_.size() &&
           rights_[begin_].place() < std::pair(document, start + least_gap_))
      ++begin_;
    while (end_ < rights_.size() && rights_[end_].place() <= std::pair(document, start + most_gap_))
      ++end_;
    return rights_.subspan(begin_, end_ - begin_);
  }

 private:
  std::span<const Site> lefts_;
  std::span<const Site> rights_;
  uint64_t right_length_;
  uint64_t least_gap_;  // Between the sites' starts.
  uint64_t most_gap_;
  size_t begin_ = 0;
  size_t end_ = 0;
};

class Amplifier {
 public:
  Amplifier(Patterns primers, const AmpliconOptions& options, Sink<AmpliconChunk> sink,
            const Execution& execution)
      : primers_(primers), options_(options), sink_(sink), execution_(execution) {}

  absl::Status AddSites(const AlignedChunk& chunk) {
    size_t hit = 0;
    for (const Group& group : chunk.groups) {
      PrimerSites& sites = sites_[group.pattern % 2];
      sites.length = primers_[group.pattern].size();
      for (const size_t end = hit + group.size; hit < end; ++hit) {
        (chunk.hits.reverse[hit] ? sites.pointing_left : sites.pointing_right)
            .push_back({static_cast<uint32_t>(chunk.hits.documents[hit]),
                        chunk.alignments[chunk.alignment_of_hit[hit]].distance,
                        chunk.hits.offsets[hit]});
      }
      if (group.pattern % 2 == 0 ||
          sites.pointing_left.size() + sites.pointing_right.size() < group.total)
        continue;
      RIF_RETURN_IF_ERROR(Pair(group.pattern / 2));
      sites_ = {};
    }
    return absl::OkStatus();
  }

  absl::Status Flush() {
    if (groups_.empty()) return absl::OkStatus();
    RIF_RETURN_IF_ERROR(sink_({groups_, products_}));
    groups_.clear();
    products_.clear();
    return Checkpoint(execution_);
  }

 private:
  // For products on the forward strand, and on the reverse.
  std::array<FacingSites, 2> Strands() const {
    const uint64_t max_length = std::min(options_.max_length, MoveShape::kLargestSize);
    return {{{sites_[0], sites_[1], max_length}, {sites_[1], sites_[0], max_length}}};
  }

  absl::Status Pair(uint64_t pair) {
    uint64_t total = 0;
    for (FacingSites& strand : Strands()) {
      while (!strand.done()) total += strand.Take().size();
    }
    uint64_t wanted = std::min(total, options_.limit);
    if ((sent_ += wanted) > execution_.max_hits) {
      return absl::ResourceExhaustedError(absl::StrCat("with pair ", pair, " the request has ",
                                                       sent_, " products, and the limit is ",
                                                       execution_.max_hits));
    }
    if (groups_.size() == kChunkRows) RIF_RETURN_IF_ERROR(Flush());
    groups_.push_back({pair, 0, total});
    for (auto strands = Strands(); wanted > 0;) {
      TakeNextStart(strands);
      same_start_.resize(std::min<uint64_t>(wanted, same_start_.size()));
      for (const Amplicon& product : same_start_) {
        if (products_.size() == kChunkRows) {
          RIF_RETURN_IF_ERROR(Flush());
          groups_.push_back({pair, 0, total});
        }
        products_.push_back(product);
        ++groups_.back().size;
        --wanted;
      }
    }
    return absl::OkStatus();
  }

  // Gives `same_start_` the products, on both strands, of the first site that is left.
  void TakeNextStart(std::array<FacingSites, 2>& strands) {
    std::pair<uint64_t, uint64_t> first = {kNoLimit, kNoLimit};
    for (const FacingSites& strand : strands) {
      if (!strand.done()) first = std::min(first, strand.left().place());
    }
    same_start_.clear();
    for (const bool reverse : {false, true}) {
      FacingSites& strand = strands[reverse];
      if (strand.done() || strand.left().place() != first) continue;
      const Site left = strand.left();
      const size_t earlier = same_start_.size();
      for (const Site& right : strand.Take()) {
        same_start_.push_back(
            {{left.document, left.start, right.start + strand.right_length(), reverse},
             left.mismatches + right.mismatches});
      }
      std::ranges::inplace_merge(same_start_, same_start_.begin() + earlier, {},
                                 [](const Amplicon& product) { return product.region.end; });
    }
  }

  const Patterns primers_;
  const AmpliconOptions& options_;
  const Sink<AmpliconChunk> sink_;
  const Execution& execution_;
  std::array<PrimerSites, 2> sites_;
  uint64_t sent_ = 0;
  std::vector<Amplicon> same_start_;
  std::vector<Group> groups_;
  std::vector<Amplicon> products_;
};

// Each pair's forward primer, and then its reverse one.
std::vector<std::string_view> PrimersOf(std::span<const PrimerPair> pairs) {
  std::vector<std::string_view> primers;
  for (const PrimerPair& pair : pairs) primers.insert(primers.end(), {pair.forward, pair.reverse});
  return primers;
}

Tolerance ToleranceFor(const AmpliconOptions& options) {
  return {.mismatches = options.mismatches, .iupac = true, .exact_end = options.exact_end};
}

absl::Status SendAmplicons(const TextIndex& index, std::span<const PrimerPair> pairs,
                           const AmpliconOptions& options, Sink<AmpliconChunk> sink,
                           const Execution& execution) {
  const std::vector<std::string_view> primers = PrimersOf(pairs);
  Amplifier amplifier(primers, options, sink, execution);
  absl::Status status = LocateApproximately(
      index, primers,
      {.both_strands = true, .sort = true, .in = options.in, .tolerance = ToleranceFor(options)},
      [&](const AlignedChunk& chunk) { return amplifier.AddSites(chunk); }, execution);
  if (status.ok()) return amplifier.Flush();
  if (!NumbersAPattern(status)) return status;
  return {status.code(),
          absl::StrCat(status.message(), " (patterns 0 and 1 are the first pair, and so on)")};
}

absl::Status CheckPrimers(const IndexInfo& info, std::span<const PrimerPair> pairs) {
  for (size_t i = 0; i < pairs.size(); ++i) {
    for (const std::string_view primer : {pairs[i].forward, pairs[i].reverse}) {
      if (const std::string fault = FaultOfPrimer(primer); !fault.empty())
        return absl::InvalidArgumentError(absl::StrCat("a primer of pair ", i, " ", fault));
    }
  }
  return RequireNucleotides(info, "primers cannot bind to it");
}

}  // namespace

absl::Status Index::FindAmplicons(std::span<const PrimerPair> pairs, const AmpliconOptions& options,
                                  Sink<AmpliconChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::locate, "locate"));
  RIF_RETURN_IF_ERROR(CheckPrimers(info(), pairs));
  RIF_RETURN_IF_ERROR(CheckTolerance(info(), PrimersOf(pairs), ToleranceFor(options)));
  return state_->Guard(sink, execution, [&](Sink<AmpliconChunk> guarded, const Execution& watched) {
    return SendAmplicons(*state_->text, pairs, options, guarded, watched);
  });
}

}  // namespace rif
