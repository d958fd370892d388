#include "core/query/search/strands.h"

#include <algorithm>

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
  constexpr char kMatchesNothing = '\0';
  const std::string_view partners = alphabet.PartnersOfA();
  reversed_.resize(partners.size() * TotalBytes(patterns));
  views_.reserve((1 + partners.size()) * patterns.size());
  char* next = reversed_.data();
  for (const std::string_view pattern : patterns) {
    views_.push_back(pattern);
    for (const char partner : partners) {
      pattern.copy(next, pattern.size());
      ReverseComplement({next, pattern.size()}, partner);
      // The other strand of DNA has no U, and that of RNA no T.
      for (const char foreign : std::string_view(partner == 'T' ? "Uu" : "Tt")) {
        for (size_t at = 0; (at = pattern.find(foreign, at)) != std::string_view::npos; ++at)
          next[pattern.size() - 1 - at] = kMatchesNothing;
      }
      const std::string_view form(next, pattern.size());
      if (partner != partners[0] && form == views_.back())
        std::fill_n(next, form.size(), kMatchesNothing);
      views_.push_back(form);
      next += form.size();
    }
  }
  all_ = views_;
}

}  // namespace rif
