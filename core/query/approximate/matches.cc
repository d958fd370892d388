#include "core/query/approximate/matches.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <tuple>

#include "core/base/hash_map.h"
#include "core/base/status_macros.h"
#include "core/base/thread_pool.h"
#include "core/query/approximate/hits/aligner.h"
#include "core/query/approximate/hits/cigar.h"
#include "core/query/approximate/hits/loci.h"
#include "core/query/approximate/walk/piece_walk.h"
#include "core/query/search/range.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/slices.h"

namespace rif {
namespace {

// What the slices of one request share.
struct MatchContext {
  const TextIndex& index;
  const MatchRequest& request;
  const Execution& execution;
  const ForwardReader reader{index};
  Planner planner{index};
};

// Patterns that are searched together, on one thread.
class MatchSlice {
 public:
  // Several patterns that need more are searched again in smaller slices.
  static constexpr uint64_t kMostSharedBytes = 8 << 20;

  MatchSlice(MatchContext& context, Patterns patterns, uint64_t earlier_patterns)
      : context_(context),
        index_(context.index),
        texts_(patterns),
        patterns_(patterns.size()),
        sets_{{{index_, context.request.tolerance, false},
               {index_, context.request.tolerance, true}}},
        probes_(MakeProbes(patterns)),
        effort_(probes_, earlier_patterns,
                std::min(context.execution.max_match_bytes,
                         patterns_ > 1 ? kMostSharedBytes : kNoLimit),
                context.execution) {
    matches_.earlier_patterns = earlier_patterns;
    matches_.both_strands = context.request.both_strands;
  }

  // Gives nothing if the patterns were too many.
  absl::StatusOr<std::optional<Matches>> Run() && {
    const absl::Status status =
        context_.request.counts_only && context_.request.tolerance.edits == 0 ? Count() : Find();
    if (patterns_ > 1 && effort_.overflowed()) return std::nullopt;
    RIF_RETURN_IF_ERROR(status);
    return std::move(matches_);
  }

 private:
  std::vector<Probe> MakeProbes(Patterns patterns) {
    const size_t strands = context_.request.both_strands ? 2 : 1;
    std::vector<Probe> probes;
    probes.reserve(patterns.size() * strands);
    for (size_t i = 0; i < patterns.size() * strands; ++i)
      probes.emplace_back(patterns[i / strands], i / strands, sets_[i % strands],
                          context_.request.tolerance, index_.alphabet.size());
    return probes;
  }

  absl::Status Walk(absl::FunctionRef<void(const Sighting&)> found) {
    return WalkPieces(index_, context_.reader, context_.planner, probes_, effort_, found);
  }

  absl::Status Count() {
    matches_.ranges.resize(patterns_);
    matches_.ends.resize(patterns_);
    std::iota(matches_.ends.begin(), matches_.ends.end(), 1);
    return Walk([&](const Sighting& sighting) {
      matches_.ranges[sighting.probe->pattern].count +=
          CountSuffixes(index_.lf, sighting.first, sighting.last);
    });
  }

  absl::Status Find() {
    std::vector<Sighting> sightings;
    RIF_RETURN_IF_ERROR(Walk([&](const Sighting& sighting) {
      const Extent& extent = sighting.extent;
      if (extent.first_start == extent.last_end) return;
      sightings.push_back(sighting);
      sighting.probe->steps += context_.reader.steps() * extent.last_end;
      effort_.Hold(2 * sizeof sighting + extent.last_end);
    }));
    RIF_ASSIGN_OR_RETURN(std::vector<Candidate> candidates, Spell(sightings));
    sightings = {};
    RIF_ASSIGN_OR_RETURN(std::vector<Place> places, FindPlaces(index_, candidates, effort_));
    return Arrange(candidates, places);
  }

  absl::StatusOr<std::vector<Candidate>> Spell(std::span<const Sighting> sightings) {
    std::vector<MoveTable::Cursor> firsts;
    firsts.reserve(sightings.size());
    for (const Sighting& sighting : sightings) firsts.push_back(sighting.first);
    index_.lf.FindPositions(firsts);
    std::vector<ForwardReader::Prefix> prefixes;
    prefixes.reserve(sightings.size());
    for (size_t i = 0; i < sightings.size(); ++i)
      prefixes.push_back({firsts[i].position, sightings[i].extent.last_end});
    RIF_ASSIGN_OR_RETURN(matches_.text, context_.reader.Spell(prefixes, context_.execution));

    std::vector<Candidate> candidates;
    HashMap<std::pair<const Probe*, std::string_view>, size_t> known;
    std::string_view rest = matches_.text;
    for (const auto& [probe, first, last, extent] : sightings) {
      for (uint32_t start = extent.first_start; start <= extent.last_start; ++start) {
        for (uint32_t end = std::max(extent.first_end, start + 1); end <= extent.last_end; ++end) {
          const Candidate candidate = {probe, rest.substr(start, end - start), extent.distance};
          const size_t number =
              !probe->edits
                  ? candidates.size()
                  : known.try_emplace({probe, candidate.text}, candidates.size()).first->second;
          if (number == candidates.size()) {
            candidates.push_back(candidate);
            effort_.Hold(3 * sizeof candidate + sizeof(Alignment));
          }
          candidates[number].distance = std::max(candidates[number].distance, extent.distance);
          RIF_RETURN_IF_ERROR(effort_.Spend(1 + candidate.text.size() / 32));
        }
      }
      rest.remove_prefix(extent.last_end);
    }
    return candidates;
  }

  // The order depends on nothing but the pattern and the text.
  absl::Status Arrange(std::span<const Candidate> candidates, std::vector<Place>& places) {
    const auto key = [&](const Place& place) {
      const Candidate& candidate = candidates[place.candidate];
      return std::tie(candidate.probe->pattern, candidate.distance, candidate.probe->reverse,
                      candidate.text, place.skip, place.range.first.row,
                      place.range.first.position);
    };
    RIF_RETURN_IF_ERROR(SortWithCheckpoints(
        places.begin(), places.end(), context_.execution,
        [&](const Place& left, const Place& right) { return key(left) < key(right); }));
    matches_.ranges.reserve(places.size());
    for (size_t i = 0; i < places.size(); ++i) {
      const auto& [probe, text, distance] = candidates[places[i].candidate];
      if (i == 0 || places[i - 1].candidate != places[i].candidate) {
        RIF_RETURN_IF_ERROR(
            effort_.Spend(context_.request.cigars ? text.size() * (distance + 1) : 1));
        Alignment& alignment = matches_.alignments.emplace_back(Alignment{text.size(), distance});
        matches_.text_starts.push_back(text.data() - matches_.text.data());
        if (context_.request.cigars) {
          alignment.cigar = CigarOf(*probe, index_.alphabet, text, distance);
          alignment.sam_distance =
              SamDistance(texts_[probe->pattern], probe->reverse, text, alignment.cigar);
        }
      }
      matches_.ends.resize(probe->pattern, i);
      matches_.ranges.push_back(places[i].range);
      matches_.labels.push_back(
          {probe->reverse, places[i].skip, static_cast<uint32_t>(matches_.alignments.size() - 1)});
    }
    matches_.ends.resize(patterns_, places.size());
    return effort_.Check();
  }

  MatchContext& context_;
  const TextIndex& index_;
  const Patterns texts_;
  const size_t patterns_;
  std::array<LetterSets, 2> sets_;  // By strand.
  std::vector<Probe> probes_;
  Effort effort_;
  Matches matches_;
};

}  // namespace

absl::Status FindMatches(const TextIndex& index, Patterns patterns, const MatchRequest& request,
                         absl::FunctionRef<absl::Status(const Matches&)> receive,
                         const Execution& execution) {
  constexpr size_t kMostPatterns = 128;
  constexpr size_t kMostLetters = 1 << 16;
  MatchContext context = {index, request, execution};
  const size_t threads = execution.pool == nullptr ? 1 : execution.pool->threads();
  size_t slice_size = std::min(kMostPatterns, patterns.size() / threads + 1);
  for (size_t done = 0; done < patterns.size();) {
    std::vector<size_t> cuts = {done};
    while (cuts.size() <= threads && cuts.back() < patterns.size()) {
      size_t end = cuts.back();
      for (size_t letters = 0;
           end < std::min(cuts.back() + slice_size, patterns.size()) && letters < kMostLetters;)
        letters += patterns[end++].size();
      cuts.push_back(end);
    }
    std::vector<absl::StatusOr<std::optional<Matches>>> slices(cuts.size() - 1);
    RIF_RETURN_IF_ERROR(ForEachSlice(slices.size(), 1, 1, execution, [&](size_t i, size_t) {
      slices[i] =
          MatchSlice(context, patterns.subspan(cuts[i], cuts[i + 1] - cuts[i]), cuts[i]).Run();
      return absl::OkStatus();
    }));
    for (size_t i = 0; i < slices.size(); ++i) {
      RIF_RETURN_IF_ERROR(slices[i].status());
      if (!slices[i]->has_value()) {
        slice_size = (cuts[i + 1] - cuts[i] + 3) / 4;
        break;
      }
      const Matches& matches = **slices[i];
      RIF_RETURN_IF_ERROR(receive(matches));
      done = cuts[i + 1];
      if (matches.text.size() + 512 * matches.ranges.size() < MatchSlice::kMostSharedBytes / 8)
        slice_size = std::min(2 * slice_size, kMostPatterns);
    }
  }
  return absl::OkStatus();
}

}  // namespace rif
