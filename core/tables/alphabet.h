// The symbols of the indexed text, which is "#" document ... "#" document "$" with the last
// document first. A new document goes in front, which keeps the old suffixes in order.
#ifndef RIF_CORE_TABLES_ALPHABET_H_
#define RIF_CORE_TABLES_ALPHABET_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "core/base/nucleotides.h"

namespace rif {

inline constexpr uint16_t kTerminator = 0;
inline constexpr uint16_t kSeparator = 1;
inline constexpr uint16_t kFirstLetter = 2;

// Numbers the bytes that occur, in their order, from kFirstLetter.
class Alphabet {
 public:
  static constexpr uint16_t kAbsent = 0xffff;

  Alphabet() : Alphabet("", false) {}
  // `letters` is ascending. With `fold_case`, lower case has the symbols of upper case.
  Alphabet(std::string_view letters, bool fold_case) : letters_(letters.substr(0, 256)) {
    symbols_.fill(kAbsent);
    for (size_t i = 0; i < letters_.size(); ++i) {
      symbols_[static_cast<uint8_t>(letters_[i])] = kFirstLetter + i;
      bytes_[kFirstLetter + i] = letters_[i];
    }
    // Every listed letter keeps a symbol, whatever a damaged file lists.
    for (int i = 0; fold_case && i < 26; ++i) {
      if (symbols_['a' + i] == kAbsent) symbols_['a' + i] = symbols_['A' + i];
    }
  }

  uint64_t SymbolOf(char byte) const { return symbols_[static_cast<uint8_t>(byte)]; }
  char ByteOf(uint64_t symbol) const { return bytes_[symbol % bytes_.size()]; }
  // The tables behind those two.
  const uint16_t* symbols() const { return symbols_.data(); }
  const char* bytes() const { return bytes_.data(); }
  // With the separator and the terminator.
  uint64_t size() const { return kFirstLetter + letters_.size(); }
  const std::string& letters() const { return letters_; }

  bool AllNucleotides() const { return std::ranges::all_of(letters_, IsNucleotide); }
  // What A pairs with: "T", "U", or "TU" where the collection has both DNA and RNA.
  std::string_view PartnersOfA() const {
    return SymbolOf('U') == kAbsent ? "T" : SymbolOf('T') == kAbsent ? "U" : "TU";
  }

 private:
  std::string letters_;
  std::array<uint16_t, 256> symbols_;
  std::array<char, 512> bytes_ = {};
};

}  // namespace rif

#endif  // RIF_CORE_TABLES_ALPHABET_H_
