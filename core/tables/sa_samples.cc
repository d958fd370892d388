#include "core/tables/sa_samples.h"

#include <algorithm>
#include <array>
#include <bit>

#include "core/base/status_macros.h"
#include "core/schedule/dispatch.h"
#include "core/schedule/interleave.h"

namespace rif {

absl::StatusOr<SaSamples> SaSamples::Open(const Container& container, RunEnd end, uint64_t distance,
                                          uint64_t rows) {
  const std::string name = NameOf(end);
  if (distance == 1) {
    RIF_ASSIGN_OR_RETURN(const PackedArray values, container.Array(name, rows));
    return SaSamples(end, distance, values, {});
  }
  RIF_ASSIGN_OR_RETURN(const PackedArray values, container.Array(name));
  RIF_ASSIGN_OR_RETURN(const PackedArray marks, container.Array(name + ".marks", MarkWords(rows)));
  if (values.size() == 0 || marks.width() != 64)
    return DamagedSection(name, "it or its marks have the wrong shape");
  return SaSamples(end, distance, values, marks);
}

absl::Status SaSamples::CheckReferences(uint64_t text_size) const {
  uint64_t count = 0;
  bool counted = true;
  for (uint64_t word = 0; word < marks_.size(); ++word) {
    if (word % 8 == 0) {
      counted &= marks_[word] == count;
    } else {
      count += std::popcount(marks_[word]);
    }
  }
  if (!dense() && (!counted || count != values_.size()))
    return DamagedSection(NameOf(end_) + ".marks", "they are miscounted");
  return CheckEntriesBelow(NameOf(end_), values_, text_size + dense());
}

uint64_t SaSamples::EntryOf(uint64_t row) const {
  if (dense()) return row;
  const uint64_t own = WordOf(row);
  const uint64_t line = own / 8 * 8;
  uint64_t entry = marks_[line] + std::popcount(marks_[own] & LowMask(row % 64));
#pragma GCC unroll 6
  for (uint64_t word = line + 1; word < line + 7; ++word)
    entry += std::popcount(marks_[word] & (0 - static_cast<uint64_t>(word < own)));
  return entry;
}

namespace {

// Leaves each suffix with its sample's row, and the steps to it as its position.
class SampleWalker {
 public:
  SampleWalker(const MoveTable& lf, const SaSamples& samples, const MarkLayout& marks,
               std::span<MoveTable::Cursor> suffixes)
      : lf_(lf), samples_(samples), marks_(marks), suffixes_(suffixes) {}

  bool Start(size_t lane) {
    if (started_ == suffixes_.size()) return false;
    const uint64_t number = std::min(lf_.NumberOf(suffixes_[started_].row), lf_.shape().rows - 1);
    lanes_.row_number.at[lane] = number;
    lanes_.row.at[lane] = AddressOf(lf_.RowAt(number));
    lanes_.position.at[lane] = suffixes_[started_].position;
    lanes_.steps.at[lane] = 0;
    samples_.PrefetchMark(number);
    owners_[lane] = started_++;
    return true;
  }
  uint64_t Sweep(size_t begin, size_t end) { return step_(layout_, marks_, lanes_, begin, end); }
  bool Step(size_t lane) {
    suffixes_[owners_[lane]] = {lf_.RowAt(lanes_.row_number.at[lane]), lanes_.steps.at[lane]};
    return false;
  }
  void Copy(size_t from, size_t to) {
    CopyLane(lanes_, from, to);
    owners_[to] = owners_[from];
  }

 private:
  SampleLanes lanes_;
  std::array<size_t, kLanes> owners_;
  const MoveTable& lf_;
  const RowLayout layout_ = lf_.layout();
  const decltype(LaneSteps::seek_sample) step_ = StepsInUse().seek_sample;
  const SaSamples& samples_;
  const MarkLayout marks_;
  const std::span<MoveTable::Cursor> suffixes_;
  size_t started_ = 0;
};

}  // namespace

bool SaSamples::Locate(const MoveTable& lf, std::span<MoveTable::Cursor> suffixes) const {
  constexpr size_t kTogether = 64;
  bool sound = true;
  if (dense()) {
    for (MoveTable::Cursor& suffix : suffixes) suffix.position = 0;
  } else {
    SampleWalker walker(lf, *this, {AddressOf(marks_.data()), distance_, end_ == RunEnd::kFirst},
                        suffixes);
    if (!Interleave(walker, suffixes.size() * (distance_ + 1), {}).ok()) return false;
  }
  Dispatch([&](auto) {
    for (size_t begin = 0; begin < suffixes.size(); begin += kTogether) {
      const auto group = suffixes.subspan(begin, std::min(kTogether, suffixes.size() - begin));
      std::array<uint64_t, kTogether> entries;
      for (size_t i = 0; i < group.size(); ++i)
        values_.Prefetch(entries[i] = EntryOf(lf.NumberOf(group[i].row)));
      for (size_t i = 0; i < group.size(); ++i) {
        sound &= group[i].position < distance_;
        group[i].position += values_[entries[i]];
      }
    }
    return absl::OkStatus();
  }).IgnoreError();
  return sound;
}

}  // namespace rif
