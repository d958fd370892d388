#include "core/query/approximate/alleles.h"

#include <algorithm>
#include <tuple>

#include "core/base/status_macros.h"
#include "core/schedule/checkpoint.h"

namespace rif {

absl::Status JoinAndOrderAlleles(std::vector<Allele>& alleles, size_t first,
                                 const Execution& execution) {
  RIF_RETURN_IF_ERROR(SortWithCheckpoints(
      alleles.begin() + first, alleles.end(), execution,
      [](const Allele& left, const Allele& right) { return left.text < right.text; }));
  size_t distinct = first;
  for (size_t i = first; i < alleles.size(); ++i) {
    if (distinct > first && alleles[distinct - 1].text == alleles[i].text) {
      alleles[distinct - 1].occurrences += alleles[i].occurrences;
      alleles[distinct - 1].distance =
          std::min(alleles[distinct - 1].distance, alleles[i].distance);
    } else {
      std::swap(alleles[distinct++], alleles[i]);
    }
  }
  alleles.resize(distinct);
  return SortWithCheckpoints(alleles.begin() + first, alleles.end(), execution,
                             [](const Allele& left, const Allele& right) {
                               return std::tie(right.occurrences, left.text) <
                                      std::tie(left.occurrences, right.text);
                             });
}

}  // namespace rif
