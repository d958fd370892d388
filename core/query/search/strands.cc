#include "core/query/search/strands.h"

#include "core/base/nucleotides.h"

namespace rif {

size_t TotalBytes(Patterns patterns) {
  size_t bytes = 0;
  for (const std::string_view pattern : patterns) bytes += pattern.size();
  return bytes;
}

StrandedPatterns::StrandedPatterns(const Alphabet& alphabet, Patterns patterns, bool both_strands)
    : all_(patterns) {
  if (!both_strands) return;
  reversed_.resize(TotalBytes(patterns));
  views_.reserve(2 * patterns.size());
  // U in a query to DNA, or T in one to RNA, matches nothing forwards, so it must not backwards.
  const char foreign = alphabet.PartnerOfA() == 'T' ? 'U' : 'T';
  const bool has_foreign = alphabet.SymbolOf(foreign) != Alphabet::kAbsent;
  char* next = reversed_.data();
  for (const std::string_view pattern : patterns) {
    pattern.copy(next, pattern.size());
    ReverseComplement({next, pattern.size()}, alphabet.PartnerOfA());
    for (const char letter : {foreign, static_cast<char>(foreign - 'A' + 'a')}) {
      for (size_t at = 0; !has_foreign && (at = pattern.find(letter, at)) != std::string_view::npos;
           ++at) {
        next[pattern.size() - 1 - at] = letter;
      }
    }
    views_.push_back(pattern);
    views_.emplace_back(next, pattern.size());
    next += pattern.size();
  }
  all_ = views_;
}

}  // namespace rif
