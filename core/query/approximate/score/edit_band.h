// The edit distances between a growing text and the prefixes of a pattern, for the prefixes that
// are about as long as the text.
//
// With a margin of 2, after 10 letters, the *cells* 0 to 4 are for the prefixes of 8 to 12 letters.
// A new letter gives each cell the next prefix, and leaves its distance as it was or adds 1.
// Neighbours differ by at most 1, so two bit vectors say where the distances rise and where they
// fall, and a few word operations update all cells (Myers 1999, in Hyyro's diagonal form). The
// distance itself is kept for one cell, the *tracked* one.
#ifndef RIF_CORE_QUERY_APPROXIMATE_SCORE_EDIT_BAND_H_
#define RIF_CORE_QUERY_APPROXIMATE_SCORE_EDIT_BAND_H_

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "core/base/check.h"
#include "core/base/packed_array.h"

namespace rif {

// Unless kWide, the margin is at most kNarrowMargin.
template <bool kWide>
class EditBand {
 public:
  static constexpr int kWordBits = 56;  // What one unaligned read gives.
  static constexpr uint32_t kNarrowMargin = kWordBits / 2 - 1;

  EditBand() = default;
  explicit EditBand(uint32_t margin) : tracked_(static_cast<int>(margin)) {
    RIF_DCHECK(kWide || margin <= kNarrowMargin);
    if constexpr (kWide) words_.resize(2 * margin / kWordBits + 1);
    for (size_t i = 0; i < words_.size(); ++i) {
      words_[i].falls = Below(tracked_, i);
      words_[i].rises = ~words_[i].falls & kWord;
    }
  }

  int tracked() const { return tracked_; }
  int distance() const { return distance_; }
  size_t words() const { return words_.size(); }

  // Takes the next letter of the text. matches(cell) gives a bit for that cell and each after it,
  // which is set if the cell's new prefix ends with the letter.
  template <typename Matches>
  void Read(Matches matches) {
    uint64_t carry = 0;
    const auto unchanged = [&](size_t i) {
      const Word& word = words_[i];
      const uint64_t match = matches(i * kWordBits) & kWord;
      const uint64_t sum = (match & word.rises) + word.rises + carry;
      carry = sum >> kWordBits;
      return ((sum ^ word.rises) | match | word.falls) & kWord;
    };
    uint64_t same = unchanged(0);
    for (size_t i = 0; i < words_.size(); ++i) {
      const uint64_t next_same = i + 1 < words_.size() ? unchanged(i + 1) : 0;
      if (!kWide || static_cast<size_t>(tracked_ / kWordBits) == i)
        distance_ += static_cast<int>(~same >> BitOf(tracked_) & 1);
      Word& word = words_[i];
      const uint64_t grew = word.falls | ~(same | word.rises);
      const uint64_t shrank = same & word.rises;
      const uint64_t same_above = same >> 1 | (next_same & 1) << (kWordBits - 1);
      word.falls = same_above & grew;
      word.rises = (shrank | ~(same_above | grew)) & kWord;
      RIF_DCHECK((word.rises & word.falls) == 0);
      same = next_same;
    }
  }

  int DistanceOf(int cell) const {
    int sum = 0;
    for (size_t i = 0; i < words_.size(); ++i) {
      const uint64_t between = Below(cell, i) ^ Below(tracked_, i);
      sum += std::popcount(words_[i].rises & between) - std::popcount(words_[i].falls & between);
    }
    return cell > tracked_ ? distance_ + sum : distance_ - sum;
  }

  // Tracks the lowest of these cells, of which there must be one.
  void TrackLowest(int first, int last) {
    RIF_DCHECK(0 <= first && first <= last);
    int distance = distance_ = DistanceOf(first);
    tracked_ = first;
    for (int cell = first; cell < last; ++cell) {
      const Word& word = words_[kWide ? cell / kWordBits : 0];
      distance += static_cast<int>(word.rises >> BitOf(cell) & 1) -
                  static_cast<int>(word.falls >> BitOf(cell) & 1);
      tracked_ = distance < distance_ ? cell + 1 : tracked_;
      distance_ = std::min(distance_, distance);
    }
  }

  // Whether the distances rise by 1 a cell on both sides of the tracked one. A letter that matches
  // there then changes nothing.
  bool IsSteady(uint32_t margin) const {
    for (size_t i = 0; i < words_.size(); ++i) {
      const uint64_t before = Below(tracked_, i);
      const uint64_t slopes = (words_[i].falls & before) | (words_[i].rises & ~before);
      if ((~slopes & Below(static_cast<int>(2 * margin), i)) != 0) return false;
    }
    return true;
  }

 private:
  static constexpr uint64_t kWord = LowMask(kWordBits);

  // Bit c compares cell c + 1 with cell c.
  struct Word {
    uint64_t rises = 0;
    uint64_t falls = 0;
  };

  static int BitOf(int cell) { return kWide ? cell % kWordBits : cell; }
  // The bits of a word that are for cells before this one.
  static uint64_t Below(int cell, size_t word) {
    return (uint64_t{1} << (kWide ? std::clamp(cell - static_cast<int>(word) * kWordBits, 0,
                                               kWordBits)
                                  : cell)) -
           1;
  }

  std::conditional_t<kWide, std::vector<Word>, std::array<Word, 1>> words_;
  int tracked_ = 0;
  int distance_ = 0;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_SCORE_EDIT_BAND_H_
