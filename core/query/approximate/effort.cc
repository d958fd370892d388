#include "core/query/approximate/effort.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "core/query/pattern_error.h"
#include "core/schedule/checkpoint.h"

namespace rif {
namespace {

absl::Status TooVague(const Probe& probe, uint64_t earlier_patterns, const std::string& excess) {
  const auto vague = std::ranges::count_if(
      probe.letters, [](const ProbeLetter& letter) { return letter.several; });
  return PatternPastALimit(
      absl::StrCat("pattern ", earlier_patterns + probe.pattern, " is too vague, with ",
                   probe.errors, " errors in ", probe.size(), " letters",
                   vague > 0 ? absl::StrCat(", ", vague, " of which stand for several") : "", ": ",
                   excess, "; allow fewer errors, or give more plain letters"));
}

}  // namespace

absl::Status Effort::Check() {
  unchecked_ = 0;
  if (overflowed())
    return TooVague(
        probes_[0], earlier_patterns_,
        absl::StrCat("its distinct matches take more than the limit of ", most_bytes_, " bytes"));
  uint64_t steps = 0;
  for (const Probe& probe : probes_) {
    steps = probe.steps + (probe.reverse ? steps : 0);
    const uint64_t shares = std::clamp<uint64_t>(probe.size() / 100, 1, 100);
    if (steps / shares > execution_.max_search_steps)
      return TooVague(probe, earlier_patterns_,
                      absl::StrCat("its search takes more than the limit of ",
                                   execution_.max_search_steps * shares, " steps"));
  }
  return Checkpoint(execution_);
}

}  // namespace rif
