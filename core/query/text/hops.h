// Shortcuts for reading much of a very repetitive text. Strides of 16 letters are quicker, so these
// serve the indexes that lack those: of text that is not DNA, and of earlier releases.
//
// LF takes a cache miss for each byte, and passes through the same rows once for each copy of a
// passage. So every 64th row is made a *station*, and all of its suffixes are followed together,
// parting where they fall into different rows, until they come to the next station. Each such part
// is a *hop*: the text read on the way, and where it arrives. A walk that is at a station then
// copies a whole hop's text, about 64 letters, for the price of a few.
#ifndef RIF_CORE_QUERY_TEXT_HOPS_H_
#define RIF_CORE_QUERY_TEXT_HOPS_H_

#include <cstdint>
#include <memory>
#include <span>

#include "absl/status/statusor.h"
#include "core/base/large_vector.h"
#include "core/query.h"
#include "core/query/text/extract_walk.h"
#include "core/tables/text_index.h"

namespace rif {

struct HopTable {
  struct Hop {
    uint32_t station;
    uint32_t first;  // The first offset in the station's row that it is for.
    uint32_t row;    // Where that offset arrives.
    uint32_t offset;
    uint32_t text_end;
    uint32_t length;
  };

  // Null if the table would not pay, or would outgrow its bound of 256 MiB.
  static absl::StatusOr<std::shared_ptr<const HopTable>> Build(const TextIndex& index,
                                                               const Execution& execution);

  // Writes the stretches' text into `output`. They should be far longer than a hop.
  absl::Status Walk(const TextIndex& index, std::span<const Stretch> stretches, char* output,
                    const Execution& execution) const;

  LargeVector<Hop> hops;                 // By station and offset.
  LargeVector<uint32_t> firsts;          // Of each hop, packed for the search.
  LargeVector<uint32_t> station_starts;  // In `hops`, and then the end.
  LargeVector<char> text;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_TEXT_HOPS_H_
