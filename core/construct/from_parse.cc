#include "core/construct/from_parse.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "core/base/status_macros.h"
#include "core/construct/sections/assemble.h"
#include "core/construct/sorting/routes.h"

namespace rif {
namespace {

bool UsesPhrases(const Parse& parse, Route route) {
  if (route != Route::kCheapest) return route == Route::kPrefixFreeParse;
  // A dictionary symbol costs about half as much again as a symbol of plain text.
  return 3 * parse.dictionary_size() / 2 + 4 * parse.sequence.size() < parse.text_size;
}

}  // namespace

uint64_t LeastSortingMemory(const Parse& parse) {
  return std::min(PhraseOrderMemory(parse), SuffixArrayMemory(parse));
}

absl::StatusOr<IndexInfo> WriteIndexOfParse(const Collection& collection, Parse parse,
                                            std::vector<uint64_t> user_positions, Route route,
                                            ContainerWriter& writer, BuildContext& context) {
  const bool by_phrases = UsesPhrases(parse, route);
  RIF_RETURN_IF_ERROR(
      context.RequireMemory(by_phrases ? PhraseOrderMemory(parse) : SuffixArrayMemory(parse)));
  context.Report(by_phrases ? "sorting phrases" : "sorting suffixes");
  const Alphabet alphabet(collection.letters, false);
  LineCounter lines(collection, parse);
  std::unique_ptr<SuffixOrder> order =
      (by_phrases ? OrderByPhrases : OrderBySuffixArray)(std::move(parse), alphabet, context);
  RIF_ASSIGN_OR_RETURN(Runs runs, order->ComputeRuns());
  BookmarkRanks bookmarks;
  if (collection.info.features.extract) {
    context.Report("placing bookmarks");
    bookmarks = BookmarkRanks::Compute(collection, runs, std::move(user_positions), *order);
    bookmarks.lines = std::move(lines);
  }
  order.reset();
  return WriteTextIndex(collection, std::move(runs), bookmarks, writer, TableOrder::kOneByOne,
                        context);
}

}  // namespace rif
