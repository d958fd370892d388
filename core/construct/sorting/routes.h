// The two ways to sort the suffixes of a parsed collection.
#ifndef RIF_CORE_CONSTRUCT_SORTING_ROUTES_H_
#define RIF_CORE_CONSTRUCT_SORTING_ROUTES_H_

#include <cstdint>
#include <memory>

#include "core/construct/context.h"
#include "core/construct/parse/parse.h"
#include "core/construct/runs.h"
#include "core/tables/alphabet.h"

namespace rif {

// Spells the text out and computes its suffix array. `alphabet` must outlive the result.
std::unique_ptr<SuffixOrder> OrderBySuffixArray(Parse parse, const Alphabet& alphabet,
                                                BuildContext& context);
uint64_t SuffixArrayMemory(const Parse& parse);

// Sorts only the dictionary and the sequence of phrases. `alphabet` must outlive the result.
std::unique_ptr<SuffixOrder> OrderByPhrases(Parse parse, const Alphabet& alphabet,
                                            BuildContext& context);
uint64_t PhraseOrderMemory(const Parse& parse);

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SORTING_ROUTES_H_
