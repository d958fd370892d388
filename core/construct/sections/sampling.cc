#include "core/construct/sections/sampling.h"

#include <array>
#include <bit>
#include <limits>
#include <utility>

#include "core/base/sort.h"

namespace rif {
namespace {

struct __attribute__((packed)) PlacedSample {
  uint64_t position : 48;
  uint64_t run : 48;
};

// The samples at one end of the runs, in text order. The first is at 0.
class SortedSamples {
 public:
  SortedSamples(const Runs& runs, RunEnd end, ThreadPool& pool)
      : runs_(runs),
        end_(end),
        samples_(GenerateSorted<PlacedSample>(
            runs.size(), runs.text_size(),
            [&](size_t run, auto emit) {
              emit({runs.SaSample(run, end), run});
            },
            [](const PlacedSample& sample) -> uint64_t { return sample.position; }, pool)) {}

  // Calls visit(position, length up to the next, run) for each.
  template <typename Visit>
  void ForEach(Visit visit) const {
    for (size_t i = 0; i < samples_.size(); ++i) {
      const uint64_t position = samples_[i].position;
      visit(position,
            (i + 1 < samples_.size() ? samples_[i + 1].position : runs_.text_size()) - position,
            samples_[i].run);
    }
  }

  KeptSamples Keep(uint64_t distance, bool for_holes) const {
    KeptSamples kept = {std::vector<bool>(runs_.size()),
                        PackedVector(0, BitsFor(runs_.text_size()))};
    uint64_t last_kept = 0;
    ForEach([&](uint64_t position, uint64_t length, uint64_t run) {
      if (position > 0 &&
          Furthest(position, length, for_holes ? distance : 0) < last_kept + distance)
        return;
      kept.of_run[run] = true;
      last_kept = position;
    });
    for (uint64_t run = 0; run < runs_.size(); ++run) {
      if (kept.of_run[run]) kept.values.PushBack(runs_.SaSample(run, end_));
    }
    return kept;
  }

  // The least at which the samples and phi are small beside LF, unless locating would then take too
  // many steps, or a larger one saves next to nothing. For first samples.
  uint64_t ChooseDistance() const {
    constexpr double kEnoughBytesARun = 3;
    // A pattern has about n / r hits, so this is roughly the steps for each.
    constexpr double kMostStepsARun = 16;
    constexpr double kLeastSaving = 0.04;
    struct Trial {
      uint64_t last_kept = 0;
      uint64_t kept = 0;
      uint64_t rows = 0;
      uint64_t steps = 0;  // Twice those from all positions in holes.
      bool in_hole = false;
    };
    constexpr std::array<uint64_t, 8> kDistances = {4, 6, 8, 12, 16, 24, 32, 48};
    std::array<Trial, kDistances.size()> trials;
    ForEach([&](uint64_t position, uint64_t length, uint64_t) {
#pragma GCC unroll 8
      for (size_t i = 0; i < trials.size(); ++i) {
        Trial& trial = trials[i];
        const bool hole = length < kDistances[i];
        const bool keeps =
            Furthest(position, length, kDistances[i]) >= trial.last_kept + kDistances[i];
        trial.last_kept += (position - trial.last_kept) * keeps;
        trial.kept += keeps;
        trial.rows += !(hole & std::exchange(trial.in_hole, hole));
        trial.steps += hole * length * (2 * (position - trial.last_kept) + length + 1);
      }
    });
    const auto runs = static_cast<double>(runs_.size());
    const double position_bytes = BitsFor(runs_.text_size()) / 8.0;
    uint64_t chosen = 1;
    double least_bytes = std::numeric_limits<double>::infinity();
    for (size_t i = 0; i < trials.size() && least_bytes > kEnoughBytesARun * runs; ++i) {
      // Both kinds of sample with their marks, and rows of about two and a half positions.
      const double bytes =
          position_bytes * static_cast<double>(4 * trials[i].kept + 5 * trials[i].rows) / 2 +
          0.3 * runs;
      if (static_cast<double>(trials[i].steps) / 2 > kMostStepsARun * runs ||
          bytes > (1 - kLeastSaving) * least_bytes)
        break;
      chosen = kDistances[i];
      least_bytes = bytes;
    }
    return chosen;
  }

 private:
  // The last position of an interval from which a walk may start.
  static uint64_t Furthest(uint64_t position, uint64_t length, uint64_t shortest_interval) {
    return position + (length - 1) * (length < shortest_interval);
  }

  const Runs& runs_;
  const RunEnd end_;
  const LargeVector<PlacedSample> samples_;
};

// After each run's last suffix comes the next run's first, and likewise for the text positions
// that follow.
Permutation PhiPermutation(const Runs& runs, const SortedSamples& lasts, uint64_t distance,
                           ThreadPool& pool) {
  constexpr uint64_t kHole = 1;
  Permutation phi = {runs.text_size(), {}};
  bool in_hole = false;
  lasts.ForEach([&](uint64_t position, uint64_t length, uint64_t run) {
    const bool hole = length < distance;
    if (!std::exchange(in_hole, hole) || !hole)
      phi.intervals.push_back({position, hole ? kHole : 0, run + 1 < runs.size() ? run + 1 : 0});
  });
  // These reads overlap once they are apart from that loop's branches.
  pool.ParallelSlices(phi.intervals.size(), kRunSlice, [&](size_t begin, size_t end) {
    for (Interval& interval : std::span(phi.intervals).subspan(begin, end - begin))
      interval = {interval.start, 0,
                  interval.symbol == kHole ? uint64_t{interval.start}
                                           : runs.SaSample(interval.destination, RunEnd::kFirst)};
  });
  return phi;
}

}  // namespace

KeptSamples KeptSamples::All(const Runs& runs, RunEnd end) {
  uint64_t largest = runs.text_size();
  for (uint64_t run = 0; run < runs.size(); ++run)
    largest = std::max(largest, runs.SaSample(run, end));
  KeptSamples kept = {std::vector<bool>(runs.size(), true),
                      PackedVector(runs.size(), BitsFor(largest))};
  for (uint64_t run = 0; run < runs.size(); ++run) kept.values.Set(run, runs.SaSample(run, end));
  return kept;
}

Sampling::Sampling(const Runs& runs, const Features& features, uint64_t wanted_distance,
                   ThreadPool& pool)
    : distance(wanted_distance) {
  if (!features.locate && !features.matching) {
    distance = 1;
    return;
  }
  if (distance != 1) {
    const SortedSamples firsts(runs, RunEnd::kFirst, pool);
    if (distance == 0) distance = firsts.ChooseDistance();
    if (distance > 1) first = firsts.Keep(distance, features.locate);
  }
  Permutation permutation;
  if (features.locate || distance > 1) {
    const SortedSamples lasts(runs, RunEnd::kLast, pool);
    pool.ParallelFor(2, [&](size_t job) {
      if (job == 0 && features.locate) permutation = PhiPermutation(runs, lasts, distance, pool);
      if (job == 1 && features.matching && distance > 1) last = lasts.Keep(distance, false);
    });
  }
  // Long scans are rare on the way through a range, so phi trades them for fewer rows.
  if (features.locate)
    phi.emplace(permutation, MoveOptions{.exact = true, .scan_bound = MoveShape::kLongestScan},
                pool);
  permutation = {};
  if (distance > 1) return;
  first = KeptSamples::All(runs, RunEnd::kFirst);
  if (features.matching) last = KeptSamples::All(runs, RunEnd::kLast);
}

BuiltSaSamples::BuiltSaSamples(KeptSamples kept, RunEnd end, uint64_t distance, const MoveTable& lf)
    : end_(end), distance_(distance) {
  if (kept.of_run.empty()) return;
  const uint64_t rows = lf.shape().rows;
  const bool dense = distance == 1;
  if (dense) values_ = PackedVector(rows, kept.values.view().width());
  marks_ = PackedVector(dense ? 0 : SaSamples::MarkWords(rows), 64);
  for (uint64_t row = 0, run = 0; row < rows; ++row) {
    const bool bounds = BoundsARun(lf, row, end);
    if (dense) values_.Set(row, bounds ? kept.values[run] : lf.shape().size);
    if (!dense && bounds && kept.of_run[run])
      marks_.Set(SaSamples::WordOf(row), marks_[SaSamples::WordOf(row)] | uint64_t{1} << row % 64);
    run += bounds;
  }
  for (uint64_t word = 0, count = 0; word < marks_.size(); ++word) {
    if (word % 8 == 0) {
      marks_.Set(word, count);
    } else {
      count += std::popcount(marks_[word]);
    }
  }
  if (!dense) values_ = std::move(kept.values);
}

void BuiltSaSamples::Write(ContainerWriter& writer) const {
  if (values_.size() > 0) writer.Add(SaSamples::NameOf(end_), values_.view());
  if (marks_.size() > 0) writer.Add(SaSamples::NameOf(end_) + ".marks", marks_.view());
}

}  // namespace rif
