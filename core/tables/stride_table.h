// Strides: a move table of LF applied k times, with which a walk takes k letters for one cache
// miss.
//
// Neighbouring suffixes that have the same k letters before them are still neighbours after k steps
// of LF. So each stretch of such ranks is a row, and its symbol is those letters, packed into a
// *key*. Backward search is then the same loop as on LF: both ends skip inwards to a row with the
// pattern's next key, and move. There are far fewer than k times as many rows as LF has, because
// the places where runs end cluster in the text.
//
// Only the common letters have a digit in a key. For bases that is 2 bits, so k is 16. Ranks that
// have a rare letter or a separator among their k lie in *holes*: rows that lead to themselves, and
// that a walk must cross by single steps of LF.
#ifndef RIF_CORE_TABLES_STRIDE_TABLE_H_
#define RIF_CORE_TABLES_STRIDE_TABLE_H_

#include <array>
#include <cstdint>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/base/check.h"
#include "core/format/container.h"
#include "core/move/move_table.h"
#include "core/tables/alphabet.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace rif {

// A view of the sections "strides.*", which a file may lack.
class StrideTable {
 public:
  // A key has a digit for each letter, the first of the text in its lowest bits.
  static constexpr unsigned kKeyBits = 32;
  static constexpr uint64_t kMostLetters = kKeyBits / 2;
  // A hole's symbol is this plus a key, whose digits are 0 from the nearest rare letter on.
  static constexpr uint64_t kHole = uint64_t{1} << kKeyBits;
  // What letters have for a key if one of them is rare. No row has it.
  static constexpr uint64_t kNoKey = 2 * kHole;

  static absl::StatusOr<StrideTable> Open(const Container& container, const Alphabet& alphabet,
                                          uint64_t text_size);
  absl::Status CheckReferences() const;

  bool empty() const { return letters_ == 0; }
  const MoveTable& moves() const { return moves_; }
  // How many letters a stride takes.
  uint64_t letters() const { return letters_; }
  uint64_t digit_bits() const { return digit_bits_; }

  // The key of the `count` letters before offset `end` of a pattern, at most letters() of them.
  uint64_t KeyOf(std::string_view pattern, size_t end, size_t count) const {
    RIF_DCHECK(count <= letters_ && count <= end && end <= pattern.size());
#ifdef __SSE2__
    if (has_four_letters_ && pattern.size() >= kMostLetters) {
      const size_t window = std::max<size_t>(end, kMostLetters) - kMostLetters;
      const size_t skipped = end - count - window;
      const auto [key, common] = PackSixteen(pattern.data() + window);
      if ((~common >> skipped & LowMask(count)) == 0) [[likely]]
        return key >> 2 * skipped & LowMask(2 * count);
    }
#endif
    return PackOneByOne(pattern.data() + end, count);
  }
  // The same for a whole stride.
  uint64_t KeyBefore(const char* end) const {
#ifdef __SSE2__
    if (has_four_letters_) {
      const auto [key, common] = PackSixteen(end - kMostLetters);
      if (common == LowMask(kMostLetters)) [[likely]]
        return key;
    }
#endif
    return PackOneByOne(end, letters_);
  }
  bool IsCommon(char byte) const { return digits_[static_cast<uint8_t>(byte)] != kRareDigit; }

  // Writes a key's letters. kDigitBits is digit_bits().
  template <unsigned kDigitBits>
  void Spell(uint64_t key, char* letters) const {
    constexpr size_t kLettersAByte = 8 / kDigitBits;
#pragma GCC unroll 4
    for (size_t i = 0; i < kKeyBits / 8; ++i) {
      __builtin_memcpy(letters + i * kLettersAByte, spellings_[key >> 8 * i & 0xff].data(),
                       kLettersAByte);
    }
  }

  // As in KmerTable, the ranges of all strings of kmer_length() common letters. Here a string's
  // slot is its key, and the cursors are those of moves().
  uint64_t kmer_length() const { return kmer_length_; }
  const PackedArray& kmer_cursors() const { return kmer_cursors_; }

 private:
  static constexpr uint16_t kRareDigit = 256;

  uint64_t PackOneByOne(const char* end, size_t count) const {
    uint64_t key = 0;
    uint64_t all_digits = 0;
    for (size_t i = 1; i <= count; ++i) {
      const uint64_t digit = digits_[static_cast<uint8_t>(*(end - i))];
      key = key << digit_bits_ | digit;
      all_digits |= digit;
    }
    return all_digits < kRareDigit ? key : kNoKey;
  }

#ifdef __SSE2__
  struct Packed {
    uint64_t key;
    uint64_t common;  // A bit for each byte that is one of the four letters.
  };
  // Takes a base in lower case for a rare letter, and leaves it to PackOneByOne.
  Packed PackSixteen(const char* bytes) const {
    const __m128i text = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes));
    const auto is = [&](size_t digit) {
      return _mm_cmpeq_epi8(
          text, _mm_loadu_si128(reinterpret_cast<const __m128i*>(repeated_[digit].data())));
    };
    const __m128i odd = is(1) | is(3);
    const __m128i high = is(2) | is(3);
    const __m128i ones = (odd & _mm_set1_epi8(1)) | (high & _mm_set1_epi8(2));
    const __m128i twos = (ones | _mm_srli_epi16(ones, 6)) & _mm_set1_epi16(0xf);
    const __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(16 << 16 | 1));
    const __m128i words = _mm_packs_epi32(fours, fours);
    return {static_cast<uint32_t>(_mm_cvtsi128_si32(_mm_packus_epi16(words, words))),
            static_cast<uint32_t>(_mm_movemask_epi8(is(0) | odd | high))};
  }
#endif

  MoveTable moves_;
  uint64_t letters_ = 0;
  uint64_t digit_bits_ = 0;
  uint64_t kmer_length_ = 0;
  PackedArray kmer_cursors_;
  bool has_four_letters_ = false;
  std::array<std::array<char, kMostLetters>, 4> repeated_ = {};  // Each of those four, 16 times.
  std::array<uint16_t, 256> digits_ = {};                        // By byte of a pattern.
  std::array<std::array<char, 4>, 256> spellings_ = {};          // By byte of a key.
};

}  // namespace rif

#endif  // RIF_CORE_TABLES_STRIDE_TABLE_H_
