// Times one kind of query on one thread, without loading. Prints "SECONDS ITEMS RESULT", where the
// result is a total that other tools must agree with.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <functional>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "core/base/large_vector.h"
#include "core/base/prefetch.h"
#include "core/facade/opened_index.h"
#include "core/index.h"
#include "core/input/queries/pattern_reader.h"
#include "core/lanes/instruction_set.h"
#include "core/query/search/search.h"
#include "core/schedule/dispatch.h"

namespace rif::bench {
namespace {

constexpr size_t kBatch = 4096;

void OrExit(const absl::Status& status) {
  if (status.ok()) return;
  std::fprintf(stderr, "%s\n", status.ToString().c_str());
  std::exit(1);
}

template <typename T>
T ValueOrExit(absl::StatusOr<T> result) {
  OrExit(result.status());
  return *std::move(result);
}

void Time(uint64_t items, const std::function<uint64_t()>& work) {
  const auto start = std::chrono::steady_clock::now();
  const uint64_t result = work();
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::printf("%.9f %lu %lu\n", seconds.count(), items, result);
}

// The machine's limit: random cache lines, each found from the last, in 64 chains.
void TimeRandomLoads(uint64_t bytes) {
  constexpr uint64_t kWords = 8;
  constexpr uint64_t kLoads = 1 << 24;
  const uint64_t lines = bytes / 64;
  LargeVector<uint64_t> next(lines * kWords);
  std::mt19937_64 random(1);
  for (uint64_t line = 0; line < lines; ++line) next[line * kWords] = line;
  for (uint64_t line = lines - 1; line > 0; --line)
    std::swap(next[line * kWords], next[random() % line * kWords]);
  std::vector<uint64_t> chains(64);
  for (uint64_t& line : chains) line = random() % lines;
  Time(kLoads, [&] {
    for (uint64_t load = 0; load < kLoads; load += chains.size()) {
      for (uint64_t& line : chains) PrefetchLine(&next[(line = next[line * kWords]) * kWords]);
    }
    return chains[0];
  });
}

// The same tables and step, one pattern at a time and with no prefetching.
uint64_t CountPlainly(const TextIndex& index, std::string_view pattern) {
  const MoveTable& lf = index.lf;
  Range range = Range::Everything(lf, 0);
  if (const uint64_t slot = index.kmers.SlotOf(pattern); slot < index.kmers.slots()) {
    if (index.kmers.cursors()[2 * slot] == 0) return 0;
    range.first = lf.Decode(index.kmers.cursors()[2 * slot]);
    range.last = lf.Decode(index.kmers.cursors()[2 * slot + 1]);
    pattern.remove_suffix(index.kmers.k());
  }
  range.unmatched = pattern.size();
  range.next = pattern.data() + pattern.size() - 1;
  while (range.unmatched > 0) {
    if (NarrowWithinRows(lf, index.alphabet, kNoLimit, range)) continue;
    const uint64_t symbol = index.alphabet.SymbolOf(*range.next--);
    if (!Narrow<PortableInstructions>(lf, index.finder, symbol, range.unmatched--, range)) return 0;
  }
  return CountSuffixes(lf, range);
}

// A mode may end in ":m2" for 2 mismatches, or ":e2" for edits.
Tolerance TakeTolerance(std::string& mode) {
  Tolerance tolerance;
  if (const size_t colon = mode.find(':'); colon != std::string::npos) {
    (mode[colon + 1] == 'e' ? tolerance.edits : tolerance.mismatches) =
        std::stoul(mode.substr(colon + 2));
    mode.resize(colon);
  }
  return tolerance;
}

void TimePatterns(std::string mode, const std::string& index_path,
                  const std::string& pattern_path) {
  const Tolerance tolerance = TakeTolerance(mode);
  const auto index = ValueOrExit(Index::Open(index_path));
  const OpenedIndex parts = ValueOrExit(OpenedIndex::Open(index_path, {.verify = true}));
  const auto reader = ValueOrExit(PatternReader::Open(pattern_path, {.kind = PatternKind::kText}));
  std::vector<std::string> texts;
  for (NamedPattern next; reader->Next(next);) texts.emplace_back(next.pattern);
  const std::vector<std::string_view> patterns(texts.begin(), texts.end());

  uint64_t total = 0;
  std::vector<uint64_t> counts(kBatch);
  const auto count = [&](Patterns batch) {
    OrExit(index->CountMatches(batch, {.tolerance = tolerance}, {counts.data(), batch.size()}));
    for (size_t i = 0; i < batch.size(); ++i) total += counts[i];
  };
  const auto add = [&](uint64_t amount) {
    total += amount;
    return absl::OkStatus();
  };
  const auto matching = [&](MatchOptions options) {
    return [&, options](Patterns batch) {
      OrExit(index->MatchingStatistics(
          batch, options, [&](const MatchChunk& chunk) { return add(chunk.lengths.size()); }));
    };
  };
  const std::map<std::string, std::function<void(Patterns)>> modes = {
      {"count", count},
      {"lone", count},
      {"lone-unguarded",
       [&](Patterns batch) { total += ValueOrExit(Search(*parts.text, batch, {}, {}))[0].count; }},
      {"plain",
       [&](Patterns batch) {
         for (const std::string_view pattern : batch) total += CountPlainly(*parts.text, pattern);
       }},
      {"locate",
       [&](Patterns batch) {
         OrExit(index->Locate(batch, {.tolerance = tolerance}, [&](const HitChunk& chunk) {
           return add(chunk.hits.offsets.size());
         }));
       }},
      {"docs",
       [&](Patterns batch) {
         OrExit(index->CountByDocument(
             batch, {}, [&](const TallyChunk& chunk) { return add(chunk.documents.size()); }));
       }},
      {"prefix",
       [&](Patterns batch) {
         OrExit(index->SearchPrefix(
             batch, {}, [&](const HitChunk& chunk) { return add(chunk.hits.documents.size()); }));
       }},
      {"ms", matching({})},
      {"ms-both", matching({.both_strands = true})},
      {"ms-positions", matching({.positions = true})},
      {"mems",
       [&](Patterns batch) {
         OrExit(index->FindMems(batch, {true, 31}, [&](const SubstringChunk& chunk) {
           return add(chunk.starts.size());
         }));
       }},
      {"cover",
       [&](Patterns batch) {
         OrExit(index->Cover(batch, {.both_strands = true},
                             [&](const CoverChunk& chunk) { return add(chunk.documents.size()); }));
       }},
      {"novel",
       [&](Patterns batch) {
         OrExit(index->FindNovel(
             batch, true, [&](const SubstringChunk& chunk) { return add(chunk.starts.size()); }));
       }},
  };
  if (!modes.contains(mode)) OrExit(absl::InvalidArgumentError("unknown mode " + mode));
  const auto& run = modes.at(mode);
  const size_t batch = mode.starts_with("lone") ? 1 : kBatch;
  Time(patterns.size(), [&] {
    for (size_t begin = 0; begin < patterns.size(); begin += batch) {
      run(Patterns(patterns).subspan(begin, std::min(batch, patterns.size() - begin)));
    }
    return total;
  });
}

}  // namespace
}  // namespace rif::bench

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  std::vector<std::string> arguments(argv + 1, argv + argc);
  if (!arguments.empty() && (arguments.back() == "--portable" || arguments.back() == "--avx2")) {
    using rif::InstructionSet;
    rif::LimitInstructionSet(arguments.back() == "--avx2" ? InstructionSet::kAvx2
                                                          : InstructionSet::kPortable);
    arguments.pop_back();
  }
  if (arguments.size() == 2 && arguments[0] == "loads") {
    rif::bench::TimeRandomLoads(std::stoull(arguments[1]));
  } else if (arguments.size() == 3) {
    rif::bench::TimePatterns(arguments[0], arguments[1], arguments[2]);
  } else {
    std::fputs(
        "usage: rif_kernels "
        "count|lone|lone-unguarded|plain|locate|docs|prefix|ms|ms-both|ms-positions|mems|cover|"
        "novel[:mK|"
        ":eK] INDEX "
        "PATTERNS\n"
        "                   [--avx2|--portable]\n"
        "       rif_kernels loads BYTES\n",
        stderr);
    return 2;
  }
  return 0;
}
