#include "core/query/text/stride_extract.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "core/base/prefetch.h"
#include "core/base/status_macros.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/interleave.h"

namespace rif {
namespace {

template <unsigned kDigitBits>
class StrideExtractor {
 public:
  StrideExtractor(const TextIndex& index, char* text)
      : index_(index), strides_(index.strides), moves_(index.strides.moves()), text_(text) {}

  absl::Status Run(std::span<const Stretch> stretches, const Execution& execution) {
    std::array<Lane, 2 * kGroup> lanes;
    size_t busy = 0;
    for (uint64_t round = 1; busy > 0 || !stretches.empty(); ++round) {
      if (busy <= kGroup && !stretches.empty()) {
        const size_t count = std::min(kGroup, stretches.size());
        Start(stretches.first(count), &lanes[busy]);
        stretches = stretches.subspan(count);
        busy += count;
      }
      for (size_t lane = busy; lane-- > 0;) {
        lanes[lane].steps > 0 ? TakeSingleSteps(lanes[lane]) : TakeStride(lanes[lane]);
        if (lanes[lane].left == 0) lanes[lane] = lanes[--busy];
      }
      if (round % kRoundsPerCheckpoint == 0) RIF_RETURN_IF_ERROR(Checkpoint(execution));
    }
    return absl::OkStatus();
  }

 private:
  using Cursor = MoveTable::Cursor;
  static constexpr size_t kGroup = MoveTable::kFoundTogether;
  static constexpr uint64_t kLetters = StrideTable::kKeyBits / kDigitBits;

  struct Lane {
    Cursor cursor;  // Of LF while `steps` is not 0, and otherwise of the strides.
    uint64_t left;
    uint64_t kept;
    char* output;
    uint64_t steps;  // The single steps to take, unless a rare letter comes.
  };

  void Start(std::span<const Stretch> stretches, Lane* lanes) const {
    std::array<Cursor, kGroup> cursors;
    for (size_t i = 0; i < stretches.size(); ++i) cursors[i].position = stretches[i].rank;
    moves_.FindRows({cursors.data(), stretches.size()});
    for (size_t i = 0; i < stretches.size(); ++i)
      lanes[i] = {cursors[i], stretches[i].steps, stretches[i].kept, text_ + stretches[i].output,
                  0};
  }

  static Cursor Change(const MoveTable& from, const MoveTable& to, Cursor cursor) {
    from.FindPositions({&cursor, 1});
    return to.Find(cursor.position);
  }

  void TakeStride(Lane& lane) const {
    const Cursor cursor = moves_.Settle(lane.cursor);
    const uint64_t key = moves_.Symbol(cursor.row);
    if (key >= StrideTable::kHole) [[unlikely]] {
      lane.cursor = Change(moves_, index_.lf, cursor);
      lane.steps = kLetters;
      return;
    }
    lane.cursor = moves_.Move(cursor);
    PrefetchLine(lane.cursor.row);
    PrefetchLine(lane.cursor.row + 3 * moves_.stride() - 1);
    const uint64_t end = lane.left;
    lane.left -= std::min(end, kLetters);
    if (end >= kLetters && end <= lane.kept) {
      strides_.Spell<kDigitBits>(key, lane.output + lane.left);
    } else if (lane.left < lane.kept) {
      char letters[kLetters];
      strides_.Spell<kDigitBits>(key, letters);
      std::memcpy(lane.output + lane.left, letters + kLetters - (end - lane.left),
                  std::min(end, lane.kept) - lane.left);
    }
  }

  // Goes on for as long as it stays in the row that is at hand, as it does in a long gap of N.
  void TakeSingleSteps(Lane& lane) const {
    constexpr uint64_t kStepsAfterARareLetter = 3;
    constexpr uint64_t kMostSteps = 64;
    const MoveTable& lf = index_.lf;
    for (uint64_t taken = 0; taken < kMostSteps; ++taken) {
      const Cursor cursor = lf.Settle(lane.cursor);
      const char byte = index_.alphabet.ByteOf(lf.Symbol(cursor.row));
      if (--lane.left < lane.kept) lane.output[lane.left] = byte;
      lane.cursor = lf.Move(cursor);
      lane.steps = strides_.IsCommon(byte) ? lane.steps - 1 : kStepsAfterARareLetter;
      if (lane.left == 0) return;
      if (lane.steps == 0) {
        lane.cursor = Change(lf, moves_, lane.cursor);
        return;
      }
      if (lane.cursor.row != cursor.row) break;
    }
    lf.Prefetch(lane.cursor.row);
  }

  const TextIndex& index_;
  const StrideTable& strides_;
  const MoveTable moves_;
  char* const text_;
};

}  // namespace

absl::Status ExtractInStrides(const TextIndex& index, std::span<const Stretch> stretches,
                              char* output, const Execution& execution) {
  switch (index.strides.digit_bits()) {
    case 2:
      return StrideExtractor<2>(index, output).Run(stretches, execution);
    case 4:
      return StrideExtractor<4>(index, output).Run(stretches, execution);
    default:
      return StrideExtractor<8>(index, output).Run(stretches, execution);
  }
}

}  // namespace rif
