#include "core/construct/sections/strides.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <vector>

#include "core/base/check.h"
#include "core/base/status_macros.h"
#include "core/query.h"
#include "core/query/search/range.h"
#include "core/schedule/dispatch.h"
#include "core/tables/kmer_table.h"
#include "core/tables/stride_table.h"

namespace rif {
namespace {

// The letters that keys can hold, ascending, and the bits of a digit.
struct Digits {
  std::vector<uint64_t> symbols;
  uint64_t bits;
};

// The narrowest digits whose letters make up most of the text. Rare letters tend to come in
// stretches, as the gaps of N in a genome do, so a tenth of them spoils little more of the strides.
Digits ChooseDigits(const Runs& runs, uint64_t symbols) {
  std::vector<uint64_t> counts(symbols);
  Runs::Reader reader(runs);
  for (uint64_t i = 0; i < runs.size(); ++i) {
    const Run run = reader.Next();
    counts[run.symbol] += run.length;
  }
  std::vector<uint64_t> letters(symbols - kFirstLetter);
  std::iota(letters.begin(), letters.end(), kFirstLetter);
  std::stable_sort(letters.begin(), letters.end(),
                   [&](uint64_t left, uint64_t right) { return counts[left] > counts[right]; });
  const auto count_of_first = [&](size_t many) {
    uint64_t sum = 0;
    for (size_t i = 0; i < std::min(many, letters.size()); ++i) sum += counts[letters[i]];
    return sum;
  };
  const uint64_t all = count_of_first(letters.size());
  const uint64_t bits = count_of_first(4) >= all - all / 10     ? 2
                        : count_of_first(16) >= all - all / 100 ? 4
                                                                : 8;
  letters.resize(std::min<size_t>(letters.size(), 1 << bits));
  std::sort(letters.begin(), letters.end());
  return {letters, bits};
}

// LF applied some number of times. No two neighbours have the same key.
struct Power {
  struct Piece {
    uint64_t start;
    uint64_t key;  // With StrideTable::kHole added in a hole.
    uint64_t destination;
  };

  size_t size() const { return keys.size(); }
  uint64_t Key(size_t index) const {
    return keys[index] | (permutation.intervals[index].symbol != 0 ? StrideTable::kHole : 0);
  }

  // Takes the pieces in order. Those of one key have consecutive images, since LF keeps their
  // order.
  void Add(const Piece& piece) {
    if (size() > 0 && Key(size() - 1) == piece.key) return;
    const bool hole = piece.key >= StrideTable::kHole;
    permutation.intervals.push_back({piece.start, hole, hole ? piece.start : piece.destination});
    keys.push_back(static_cast<uint32_t>(piece.key));
  }

  Permutation permutation;  // An interval's symbol tells whether it is a hole.
  LargeVector<uint32_t> keys;
};

Power FirstPower(const Runs& runs, uint64_t symbols, const Digits& digits) {
  std::vector<uint64_t> keys(symbols, StrideTable::kHole);
  for (size_t digit = 0; digit < digits.symbols.size(); ++digit)
    keys[digits.symbols[digit]] = digit;
  Power power = {{runs.text_size(), {}}, {}};
  for (const Interval& run : LfPermutation(runs, symbols).intervals)
    power.Add({run.start, keys[run.symbol], run.destination});
  return power;
}

// Adds the pieces that the intervals [begin, end) of `power` fall into when it is applied again.
void CutImages(const Power& power, uint64_t key_bits, const IntervalFinder& finder, size_t begin,
               size_t end, std::vector<Power::Piece>& pieces) {
  const Permutation& permutation = power.permutation;
  const LargeVector<Interval>& intervals = permutation.intervals;
  // An image begins where the last one of the same key ended. So while there are few keys, it is
  // quicker to remember that interval than to find it.
  constexpr uint64_t kMostRememberedBits = 8;
  constexpr size_t kUnknown = ~size_t{0};
  const bool remembers = key_bits <= kMostRememberedBits;
  std::array<size_t, 1 << kMostRememberedBits> next_met;
  next_met.fill(kUnknown);
  for (size_t i = begin; i < end; ++i) {
    if (!remembers && i + 32 < end) {
      finder.PrefetchBucket(intervals[i + 32].destination);
      finder.PrefetchIntervals(intervals[i + 16].destination);
    }
    const uint64_t start = intervals[i].start;
    const uint64_t image = intervals[i].destination;
    // The second application reads the letters that come earlier in the text.
    const uint64_t nearer = uint64_t{power.keys[i]} << key_bits;
    if (power.Key(i) >= StrideTable::kHole) {
      pieces.push_back({start, StrideTable::kHole | nearer, start});
      continue;
    }
    const uint64_t image_end = image + permutation.Length(i);
    size_t& remembered = next_met[power.keys[i] % next_met.size()];
    size_t met = remembers && remembered != kUnknown ? remembered : finder.Find(image);
    for (uint64_t at = image; at < image_end; at = permutation.End(met++)) {
      RIF_DCHECK(intervals[met].start <= at && at < permutation.End(met));
      pieces.push_back({start + (at - image), power.Key(met) | nearer,
                        intervals[met].destination + (at - intervals[met].start)});
    }
    remembered = met - (permutation.End(met - 1) > image_end);
  }
}

// `power` applied twice, or nothing if that has more than `most` intervals. Its keys have
// `key_bits`.
std::optional<Power> Doubled(const Power& power, uint64_t key_bits, uint64_t most,
                             ThreadPool& pool) {
  constexpr size_t kSlice = 1 << 14;
  const IntervalFinder finder(power.permutation);
  Power doubled = {{power.permutation.size, {}}, {}};
  std::vector<std::vector<Power::Piece>> slices(2 * pool.threads());
  for (size_t done = 0; done < power.size(); done += slices.size() * kSlice) {
    pool.ParallelFor(slices.size(), [&](size_t slice) {
      const size_t begin = done + slice * kSlice;
      slices[slice].clear();
      CutImages(power, key_bits, finder, begin, std::min(begin + kSlice, power.size()),
                slices[slice]);
    });
    for (const std::vector<Power::Piece>& pieces : slices) {
      for (const Power::Piece& piece : pieces) doubled.Add(piece);
    }
    if (doubled.size() > most) return std::nullopt;
  }
  return doubled;
}

BuiltMoveTable PackPower(Power power, ThreadPool& pool) {
  std::vector<bool> holes(power.size());
  for (size_t i = 0; i < power.size(); ++i) {
    Interval& interval = power.permutation.intervals[i];
    holes[i] = interval.symbol != 0;
    interval.symbol = i % Interval::kSymbols;
  }
  const auto key = [&](size_t i) { return power.keys[i] | (holes[i] ? StrideTable::kHole : 0); };
  return {power.permutation, {.symbols = 2 * StrideTable::kHole, .wide_symbol = key}, pool};
}

// The cursors in `moves` of each string of `length` common letters. All strings grow by a letter at
// a time and stay in sorted order, so that both tables are read from front to back.
PackedVector ListKmers(const LfTables& tables, const MoveTable& moves, const Digits& digits,
                       uint64_t length) {
  struct Kmer {
    MoveTable::Cursor first;
    MoveTable::Cursor last;
    uint64_t key;
  };
  const MoveTable lf = tables.lf();
  const unsigned width = BitsFor(moves.shape().rows << moves.shape().last_bits);
  PackedVector cursors(uint64_t{2} << length * digits.bits, IsPackableWidth(width) ? width : 64);
  const auto store = [&](const Kmer& kmer) {
    cursors.Set(2 * kmer.key, moves.Encode(moves.Find(lf.PositionOf(lf.Settle(kmer.first)))));
    cursors.Set(2 * kmer.key + 1, moves.Encode(moves.Find(lf.PositionOf(lf.Settle(kmer.last)))));
  };
  const Range everything = Range::Everything(lf, 0);
  std::vector<Kmer> kmers = {{everything.first, everything.last, 0}};
  if (length == 0) store(kmers[0]);
  for (uint64_t left = length; left > 0; --left) {
    std::vector<Kmer> longer;
    for (uint64_t digit = 0; digit < digits.symbols.size(); ++digit) {
      for (const Kmer& kmer : kmers) {
        Range range = {kmer.first, kmer.last};
        if (!Narrow<PortableInstructions>(lf, tables.finder, digits.symbols[digit], 1, range))
          continue;
        const Kmer next = {range.first, range.last, kmer.key << digits.bits | digit};
        left == 1 ? store(next) : longer.push_back(next);
      }
    }
    kmers = std::move(longer);
  }
  return cursors;
}

// The longest k-mers of which there is at most one for every few rows.
uint64_t KmerLength(uint64_t rows, uint64_t digit_bits) {
  constexpr uint64_t kRowsPerSlot = 6;
  const uint64_t most_slots = std::clamp<uint64_t>(rows / kRowsPerSlot, 1, KmerTable::kMostSlots);
  return (std::bit_width(most_slots) - 1) / digit_bits;
}

}  // namespace

absl::Status WriteStrides(const Runs& runs, uint64_t symbols, const LfTables& tables, Strides rule,
                          ContainerWriter& writer, BuildContext& context) {
  // What an interval costs in the end, with the cuts of balancing and the k-mers; and at the peak.
  constexpr uint64_t kFileBytes = 13;
  constexpr uint64_t kMemoryBytes = 40;
  if (rule != Strides::kWhereSmall)
    writer.AddFields("strides.rule", {static_cast<uint64_t>(rule)}, /*required=*/false);
  const uint64_t most = rule == Strides::kAlways ? kNoLimit : runs.text_size() / 2 / kFileBytes;
  if (rule == Strides::kNever || runs.size() + runs.size() / 4 > most) return absl::OkStatus();

  const Digits digits = ChooseDigits(runs, symbols);
  // Shorter strides than those of bases gain little on the vector steps of LF.
  if (rule == Strides::kWhereSmall && digits.bits > 2) return absl::OkStatus();
  context.Report("making the strides");
  const uint64_t held = runs.bytes() + tables.lf().shape().stored_bytes();
  std::optional<Power> power;
  for (uint64_t bits = digits.bits / 2; bits < StrideTable::kKeyBits; bits *= 2) {
    // No doubling makes more than twice the intervals.
    const uint64_t intervals = power ? 2 * power->size() : runs.size();
    if (absl::Status room = context.RequireMemory(held + kMemoryBytes * intervals); !room.ok()) {
      if (rule == Strides::kAlways) return room;
      context.Note(
          "leaving the strides out, since they may not fit the memory; queries are slower");
      return absl::OkStatus();
    }
    power = power ? Doubled(*power, bits, most, context.pool()) : FirstPower(runs, symbols, digits);
    if (!power) return absl::OkStatus();
  }
  const BuiltMoveTable built = PackPower(*std::move(power), context.pool());
  const MoveTable moves = built.view();
  const uint64_t kmer_length = KmerLength(moves.shape().rows, digits.bits);
  moves.Write(writer, "strides", /*required=*/false);
  writer.AddFields("strides.lengths", {StrideTable::kKeyBits / digits.bits, kmer_length},
                   /*required=*/false);
  writer.Add("strides.symbols", PackedVector::Of(digits.symbols).view(), /*required=*/false);
  writer.Add("strides.kmers", ListKmers(tables, moves, digits, kmer_length).view(),
             /*required=*/false);
  return writer.status();
}

}  // namespace rif
