// Finds every place where a query and the text share at least L letters, each once and at its full
// length, with the work shared among all copies.
//
// *Tiles* are laid over the query so closely that such a match contains one. The occurrences of a
// tile are a range, and LF takes that on to the left as far as the tile before (tile_walk.h). Those
// that drop out on the way are the matches that *start* there. Those that arrive are a part of that
// tile's range, and the rest of it, above and below, are the matches that *end* between the two. A
// few more searches tell just where.
//
//     query    ....GATTACAGGTCATTG....
//     tiles        GATT     CATT          CATT occurs 5 times, and GATT 6.
//     walk         <--------              1 drops out at the second G, and 4 arrive.
//                                         So 2 of GATT's occurrences end before CATT does.
//
// LF keeps suffixes in order, so a list of counts and ends, in that order, says where each match
// will have ended when it drops out. Only then is it located, and only if it is long enough.
//
// These are the locally maximal exact matches of Sanaullah, Zhi and Zhang, "An efficient data
// structure and algorithm for long-match query in run-length compressed BWT" (2025). They follow
// each match with phi and LCP values. Counting in tiles needs neither.
#ifndef RIF_CORE_QUERY_COVER_LONG_MATCHES_H_
#define RIF_CORE_QUERY_COVER_LONG_MATCHES_H_

#include <cstdint>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/search/range.h"
#include "core/tables/text_index.h"

namespace rif {

// Some matches, by query. The suffixes of `ranges`, one after another, are divided among `shares`.
struct LongMatches {
  struct Share {
    uint64_t suffixes;
    uint32_t query;
    uint32_t start;  // In the query.
    uint32_t end;    // May be too near the start, where a range has both long and short matches.
  };

  std::vector<Range> ranges;
  std::vector<Share> shares;
};

// Passes them on in bounded lots. Queries are shorter than 4 GiB, and `min_length` is not 0.
absl::Status FindLongMatches(const TextIndex& index, Patterns queries, uint64_t min_length,
                             absl::FunctionRef<absl::Status(const LongMatches&)> receive,
                             const Execution& execution);

}  // namespace rif

#endif  // RIF_CORE_QUERY_COVER_LONG_MATCHES_H_
