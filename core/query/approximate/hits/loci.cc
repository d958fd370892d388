#include "core/query/approximate/hits/loci.h"

#include <array>
#include <memory>
#include <string>
#include <utility>

#include "core/base/status_macros.h"
#include "core/query/approximate/hits/aligner.h"
#include "core/query/search/search.h"

namespace rif {
namespace {

class PlaceFinder {
 public:
  PlaceFinder(const TextIndex& index, std::span<Candidate> candidates, Effort& effort)
      : index_(index), candidates_(candidates), effort_(effort) {}

  absl::StatusOr<std::vector<Place>> Run() && {
    for (uint32_t number = 0; number < candidates_.size(); ++number) {
      RIF_RETURN_IF_ERROR(Judge(number));
      while (open_.size() + unsearched_ >= kWindowsTogether) RIF_RETURN_IF_ERROR(Advance());
    }
    while (open_.size() + unsearched_ > 0) RIF_RETURN_IF_ERROR(Advance());
    return std::move(places_);
  }

 private:
  static constexpr size_t kWindowsTogether = 512;
  enum Side { kRight, kLeft };

  struct Window {
    uint32_t candidate;
    uint32_t skip = 0;
    std::string text = {};  // Empty while it is just the candidate.
    AlignmentCost cost = 0;
    // By side: set while further letters could make a better stretch.
    std::array<std::shared_ptr<const Aligner>, 2> open = {};
    unsigned edges = 0;  // A bit for each side at which the document ends.
  };

  absl::Status Judge(uint32_t number) {
    Candidate& candidate = candidates_[number];
    Window window = {number};
    if (candidate.probe->edits && candidate.distance > 0) {
      const std::string_view text = candidate.text;
      for (const Side side : {kRight, kLeft}) {
        Aligner aligner(*candidate.probe, side == kLeft, candidate.distance);
        AlignmentCost best_shorter = kUnaligned;
        for (size_t read = 0; read < text.size(); ++read) {
          if (read > 0) best_shorter = std::min(best_shorter, aligner.whole());
          read += aligner.Skip(text.substr(side == kLeft ? 1 : read, text.size() - read - 1),
                               index_.alphabet);
          const char letter = text[side == kLeft ? text.size() - 1 - read : read];
          RIF_RETURN_IF_ERROR(
              Spend(number, 1 + aligner.Read(index_.alphabet.SymbolOf(letter)) / 4));
        }
        window.cost = aligner.whole();
        if (window.cost >= best_shorter || DistanceOf(window.cost) > candidate.distance)
          return absl::OkStatus();
        candidate.distance = DistanceOf(window.cost);
        if (aligner.CouldBeat(window.cost))
          window.open[side] = std::make_shared<Aligner>(std::move(aligner));
      }
    }
    if (IsOpen(window)) {
      open_.push_back(std::move(window));
    } else {
      Queue(std::move(window));
    }
    return absl::OkStatus();
  }

  static bool IsOpen(const Window& window) { return window.open[kRight] || window.open[kLeft]; }
  std::string_view TextOf(const Window& window) const {
    return window.text.empty() ? candidates_[window.candidate].text : window.text;
  }
  absl::Status Spend(uint32_t candidate, uint64_t steps) {
    candidates_[candidate].probe->steps += steps;
    return effort_.Spend(steps);
  }
  void Queue(Window window) {
    queued_[window.edges].push_back(std::move(window));
    ++unsearched_;
  }

  // Queues each way in which the window could go on at one side and still hold a hit.
  void Widen(const Window& window) {
    const Side side = window.open[kRight] ? kRight : kLeft;
    Window closed = window;
    closed.open[side] = nullptr;
    for (const char letter : index_.alphabet.letters()) {
      Aligner aligner = *window.open[side];
      aligner.Read(index_.alphabet.SymbolOf(letter));
      if (aligner.whole() < window.cost) continue;
      Window wider = closed;
      wider.text = TextOf(window);
      wider.text.insert(side == kLeft ? 0 : wider.text.size(), 1, letter);
      wider.skip += side == kLeft;
      if (aligner.CouldBeat(window.cost))
        wider.open[side] = std::make_shared<Aligner>(std::move(aligner));
      Queue(std::move(wider));
    }
    closed.edges |= 1 << side;
    closed.skip += side == kLeft;
    Queue(std::move(closed));
  }

  absl::Status Advance() {
    for (; !open_.empty() && unsearched_ < kWindowsTogether; open_.pop_back()) Widen(open_.back());
    const Execution execution = {.checkpoint = effort_.execution().checkpoint};
    for (unsigned edges = 0; edges < queued_.size(); ++edges) {
      std::vector<Window>& windows = queued_[edges];
      if (windows.empty()) continue;
      std::vector<std::string_view> texts;
      texts.reserve(windows.size());
      for (const Window& window : windows) texts.push_back(TextOf(window));
      RIF_ASSIGN_OR_RETURN(
          const std::vector<Range> ranges,
          Search(index_, texts,
                 {.anchored = (edges >> kLeft & 1) != 0, .at_ends = (edges >> kRight & 1) != 0},
                 execution));
      for (size_t i = 0; i < windows.size(); ++i) {
        RIF_RETURN_IF_ERROR(
            Spend(windows[i].candidate, 16 + texts[i].size() - ranges[i].unmatched));
        if (ranges[i].count == 0) continue;
        if (IsOpen(windows[i])) {
          open_.push_back(std::move(windows[i]));
        } else {
          effort_.Hold(2 * sizeof(Place));
          places_.push_back({ranges[i], windows[i].candidate, windows[i].skip});
        }
      }
      windows.clear();
    }
    unsearched_ = 0;
    return absl::OkStatus();
  }

  const TextIndex& index_;
  const std::span<Candidate> candidates_;
  Effort& effort_;
  std::vector<Window> open_;                   // They occur.
  std::array<std::vector<Window>, 4> queued_;  // For a search, by their edges.
  size_t unsearched_ = 0;
  std::vector<Place> places_;
};

}  // namespace

absl::StatusOr<std::vector<Place>> FindPlaces(const TextIndex& index,
                                              std::span<Candidate> candidates, Effort& effort) {
  return PlaceFinder(index, candidates, effort).Run();
}

}  // namespace rif
