// Reads the text back by walking LF from bookmarks.
#ifndef RIF_CORE_QUERY_TEXT_EXTRACT_H_
#define RIF_CORE_QUERY_TEXT_EXTRACT_H_

#include <cstdint>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/text/hops.h"
#include "core/tables/text_index.h"

namespace rif {

// Sends the text of region_at(0) to region_at(count - 1), which lie within their documents.
// `hops` may be null.
absl::Status ExtractRegions(const TextIndex& index, const HopTable* hops, uint64_t count,
                            absl::FunctionRef<Region(uint64_t)> region_at, Sink<TextChunk> sink,
                            const Execution& execution);

// Passes on the pieces of whole documents, in order, with the lower case that the index has kept.
absl::Status RestoreCase(const TextIndex& index,
                         absl::FunctionRef<absl::Status(Sink<TextChunk>)> source,
                         Sink<TextChunk> sink);

}  // namespace rif

#endif  // RIF_CORE_QUERY_TEXT_EXTRACT_H_
