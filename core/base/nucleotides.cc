#include "core/base/nucleotides.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "absl/strings/ascii.h"
#include "core/base/strings.h"

namespace rif {
namespace {

constexpr std::array<char, 256> MakeComplements(char partner_of_a) {
  constexpr std::string_view kCodes = "ACGTURYKMBVDH";
  constexpr std::string_view kPartners = "TGCAAYRMKVBHD";
  constexpr int kLower = 'a' - 'A';
  std::array<char, 256> table = {};
  for (int byte = 0; byte < 256; ++byte) table[byte] = static_cast<char>(byte);
  for (size_t i = 0; i < kCodes.size(); ++i) {
    const char partner = kCodes[i] == 'A' ? partner_of_a : kPartners[i];
    table[kCodes[i]] = partner;
    table[kCodes[i] + kLower] = static_cast<char>(partner + kLower);
  }
  return table;
}

constexpr std::array<char, 256> kDnaComplements = MakeComplements('T');
constexpr std::array<char, 256> kRnaComplements = MakeComplements('U');

constexpr std::string_view kCodeOfBases = "ACMGRSVTWYHKDBN";

}  // namespace

unsigned BasesOf(char code) {
  return kCodeOfBases.find(code == 'U' ? 'T' : code == 'I' ? 'N' : code) + 1;
}

char CodeOf(unsigned bases) { return kCodeOfBases[bases - 1]; }

std::string InSamLetters(std::string_view sequence) {
  static const std::array<char, 256> table = [] {
    std::array<char, 256> letters = {};
    for (int byte = 0; byte < 256; ++byte) {
      const unsigned bases = BasesOf(absl::ascii_toupper(byte));
      letters[byte] = bases == 0 ? 'N' : CodeOf(bases);
    }
    return letters;
  }();
  std::string letters(sequence);
  for (char& letter : letters) letter = table[static_cast<uint8_t>(letter)];
  return letters;
}

// E, F, L, P and Q make up about a quarter of a protein.
bool LooksLikeProtein(std::string_view sequence) {
  constexpr size_t kLookedAt = 1000;
  sequence = sequence.substr(0, kLookedAt);
  const size_t telling = std::ranges::count_if(sequence, [](char byte) {
    const char upper = static_cast<char>(byte & ~0x20);
    return upper == 'E' || upper == 'F' || upper == 'L' || upper == 'P' || upper == 'Q';
  });
  return telling >= 2 && 10 * telling >= sequence.size();
}

namespace {

using Block = signed char __attribute__((vector_size(16)));

// All at once if they are plain bases, as they nearly always are.
Block ReverseComplementOfBlock(const char* bases, const std::array<char, 256>& complements) {
  uint64_t halves[2];
  std::memcpy(halves, bases, sizeof halves);
  using Words = uint64_t __attribute__((vector_size(16)));
  auto block =
      reinterpret_cast<Block>(Words{__builtin_bswap64(halves[1]), __builtin_bswap64(halves[0])});
  const Block strong = (block == 'C') | (block == 'G');
  const Block weak = (block == 'A') | (block == 'T');
  const auto plain = reinterpret_cast<Words>(strong | weak);
  if (~(plain[0] & plain[1]) == 0 && complements['A'] == 'T')
    return block ^ ((strong & ('C' ^ 'G')) | (weak & ('A' ^ 'T')));
  for (size_t i = 0; i < sizeof block; ++i) block[i] = complements[static_cast<uint8_t>(block[i])];
  return block;
}

}  // namespace

void ReverseComplement(std::span<char> bases, char partner_of_a) {
  const auto& complements = partner_of_a == 'U' ? kRnaComplements : kDnaComplements;
  // Blocks from both ends change places, and what is left in the middle goes byte by byte.
  for (; bases.size() >= 2 * sizeof(Block);
       bases = bases.subspan(sizeof(Block), bases.size() - 2 * sizeof(Block))) {
    char* const front = bases.data();
    char* const back = front + bases.size() - sizeof(Block);
    const Block new_back = ReverseComplementOfBlock(front, complements);
    const Block new_front = ReverseComplementOfBlock(back, complements);
    std::memcpy(front, &new_front, sizeof new_front);
    std::memcpy(back, &new_back, sizeof new_back);
  }
  std::reverse(bases.begin(), bases.end());
  for (char& base : bases) base = complements[static_cast<uint8_t>(base)];
}

std::string FaultOfPrimer(std::string_view primer) {
  if (primer.empty()) return "is empty";
  const auto* odd = std::ranges::find_if(
      primer, [](char code) { return BasesOf(absl::ascii_toupper(code)) == 0; });
  if (odd == primer.end()) return "";
  return "has " + Quote({odd, 1}) + ", which is no base or IUPAC code";
}

}  // namespace rif
