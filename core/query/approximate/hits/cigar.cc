#include "core/query/approximate/hits/cigar.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/base/nucleotides.h"

namespace rif {
namespace {

// A cost has three counts, which compare in this order: edits, gaps, and letters in gaps.
constexpr uint64_t kEditCost = uint64_t{1} << 40;
constexpr uint64_t kGapOpenCost = uint64_t{1} << 20;
constexpr uint64_t kGapLetterCost = kEditCost + 1;
constexpr uint64_t kImpossibleCost = uint64_t{1} << 62;

// What an alignment ends with. Among equals the first wins, so that, traced back from the right
// end, each gap is put off for as long as it can be.
enum LastColumn : uint8_t { kPaired, kInserted, kDeleted };
using EndingCosts = std::array<uint64_t, 3>;

struct Predecessor {
  uint64_t cost;
  uint8_t ending;
};

// The cheapest way to add a column of the kind `next` to the alignments of a cell.
Predecessor Cheapest(const EndingCosts& cell, LastColumn next) {
  Predecessor best = {kImpossibleCost, kPaired};
  for (const LastColumn ending : {kPaired, kInserted, kDeleted}) {
    const uint64_t cost = cell[ending] + (next != kPaired && next != ending ? kGapOpenCost : 0);
    if (cost < best.cost) best = {cost, ending};
  }
  return best;
}

bool DiffersOnlyInMismatches(const Probe& probe, const Alphabet& alphabet, std::string_view text,
                             uint32_t distance) {
  if (text.size() != probe.size()) return false;
  uint64_t penalty = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const ProbeLetter& letter = probe.letters[i];
    penalty += letter.Matches(alphabet.SymbolOf(text[i])) ? 0 : letter.penalty;
  }
  return penalty <= distance;
}

// `steps` has a letter for each column, from the right.
std::string RunLengthsOf(const std::string& steps) {
  std::string cigar;
  for (size_t end = steps.size(); end > 0;) {
    const size_t begin = steps.find_last_not_of(steps[end - 1], end - 1) + 1;
    absl::StrAppend(&cigar, end - begin, steps.substr(begin, 1));
    end = begin;
  }
  return cigar;
}

}  // namespace

std::string CigarOf(const Probe& probe, const Alphabet& alphabet, std::string_view text,
                    uint32_t distance) {
  if (!probe.edits || DiffersOnlyInMismatches(probe, alphabet, text, distance))
    return absl::StrCat(text.size(), "M");
  const int64_t letters = probe.size();
  const int64_t length = std::ssize(text);
  const int64_t free_begin = probe.exact_left;
  const int64_t free_end = letters - probe.exact_right;
  // Cell (read, slot) aligns `read` letters of the text with read + lowest + slot of the probe.
  const int64_t slack = std::max<int64_t>(distance - std::abs(letters - length), 0) / 2;
  const int64_t lowest = std::min<int64_t>(letters - length, 0) - slack;
  const int64_t width = std::abs(letters - length) + 2 * slack + 1;
  constexpr EndingCosts kNone = {kImpossibleCost, kImpossibleCost, kImpossibleCost};
  std::vector<EndingCosts> band(width + 1, kNone);
  std::vector<uint8_t> trace((length + 1) * width);  // Two bits for each ending's predecessor.
  for (int64_t read = 0; read <= length; ++read) {
    for (int64_t slot = 0; slot < width; ++slot) {
      const int64_t used = read + lowest + slot;
      EndingCosts cell = kNone;
      const auto extend = [&](const EndingCosts& from, LastColumn next, uint64_t cost) {
        const Predecessor before = Cheapest(from, next);
        cell[next] = std::min(before.cost + cost, kImpossibleCost);
        trace[read * width + slot] |= before.ending << 2 * next;
      };
      if (read == 0 && used == 0) cell[kPaired] = 0;
      if (read > 0 && used > 0 && used <= letters) {
        const ProbeLetter& letter = probe.letters[used - 1];
        const bool matches = letter.Matches(alphabet.SymbolOf(text[read - 1]));
        if (matches || letter.penalty != kForbidden)
          extend(band[slot], kPaired, matches ? 0 : kEditCost);
      }
      if (slot > 0 && used > free_begin && used <= free_end)
        extend(band[slot - 1], kInserted, kGapLetterCost);
      if (read > 0 && used >= free_begin && used <= free_end)
        extend(band[slot + 1], kDeleted, kGapLetterCost);
      band[slot] = cell;
    }
  }

  std::string steps;
  int64_t slot = letters - length - lowest;
  auto [cost, ending] = Cheapest(band[slot], kPaired);
  // Only a file that changed under the search can give a text with no alignment.
  if (cost == kImpossibleCost) return absl::StrCat(length, "M");
  for (int64_t read = length; read > 0 || lowest + slot > 0;) {
    const uint8_t before = trace[read * width + slot] >> 2 * ending & 3;
    steps += "MID"[ending];
    read -= ending != kInserted;
    slot += (ending == kDeleted) - (ending == kInserted);
    ending = before;
  }
  return RunLengthsOf(steps);
}

uint32_t SamDistance(std::string_view pattern, bool reverse, std::string_view text,
                     std::string_view cigar) {
  std::string read = InSamLetters(pattern);
  if (reverse) ReverseComplement(read);
  const std::string reference = InSamLetters(text);
  uint32_t distance = 0;
  size_t in_read = 0;
  size_t in_reference = 0;
  size_t count = 0;
  for (const char step : cigar) {
    if (absl::ascii_isdigit(step)) {
      count = 10 * count + (step - '0');
      continue;
    }
    for (; count > 0; --count, in_read += step != 'D', in_reference += step != 'I') {
      distance += step != 'M' || in_read >= read.size() || read[in_read] == 'N' ||
                  read[in_read] != reference[in_reference];
    }
  }
  return distance;
}

}  // namespace rif
