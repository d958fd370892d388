// What a query is refused for before it begins.
#ifndef RIF_CORE_FACADE_PRECONDITIONS_H_
#define RIF_CORE_FACADE_PRECONDITIONS_H_

#include <span>

#include "absl/status/status.h"
#include "core/facade/opened_index.h"
#include "core/query.h"

namespace rif {

// That none is empty, and that there is a reverse strand if it is asked for.
absl::Status CheckPatterns(const IndexInfo& info, Patterns patterns, bool both_strands);

// That it makes sense, for this index and these patterns.
absl::Status CheckTolerance(const IndexInfo& info, Patterns patterns, const Tolerance& tolerance);

// That this is an index of documents, and has the part called `name` if `needed`.
absl::Status RequirePart(const IndexInfo& info, bool Features::*part, const char* name,
                         bool needed = true);

// That the index can tell which documents its hits are in, if there are any globs.
absl::Status CheckGlobs(const IndexInfo& info, DocumentGlobs globs);

// That each lies within its document.
absl::Status CheckRegions(const OpenedIndex& index, std::span<const Region> regions);

absl::Status CheckPrimers(const IndexInfo& info, std::span<const PrimerPair> pairs);
absl::Status CheckCover(Patterns queries, const CoverOptions& options);
absl::Status CheckGrep(Patterns patterns, const GrepOptions& options);

}  // namespace rif

#endif  // RIF_CORE_FACADE_PRECONDITIONS_H_
