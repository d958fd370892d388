// What several queries are refused for before they begin. A check that only one query needs is in
// that query's file.
#ifndef RIF_CORE_FACADE_PRECONDITIONS_H_
#define RIF_CORE_FACADE_PRECONDITIONS_H_

#include "absl/status/status.h"
#include "core/base/status_macros.h"
#include "core/index_info.h"
#include "core/query.h"

namespace rif {

// That this is an index of documents, and has the feature called `name` if that is `needed`.
absl::Status RequireFeature(const IndexInfo& info, bool Features::*feature, const char* name,
                            bool needed = true);

// `consequence` ends the error's sentence "the index does not hold nucleotides, so ...".
absl::Status RequireNucleotides(const IndexInfo& info, const char* consequence);

// That there is a reverse strand, if it is asked for.
absl::Status CheckStrands(const IndexInfo& info, bool both_strands);

// The same, and that no pattern is empty.
absl::Status CheckPatterns(const IndexInfo& info, Patterns patterns, bool both_strands);

// That the tolerance makes sense, for this index and these patterns.
absl::Status CheckTolerance(const IndexInfo& info, Patterns patterns, const Tolerance& tolerance);

// That the index can tell which documents its hits are in, if there are any globs.
absl::Status CheckGlobs(const IndexInfo& info, DocumentGlobs globs);

// The last three together.
template <typename Options>
absl::Status CheckSearch(const IndexInfo& info, Patterns patterns, const Options& options) {
  RIF_RETURN_IF_ERROR(CheckPatterns(info, patterns, options.both_strands));
  RIF_RETURN_IF_ERROR(CheckGlobs(info, options.in));
  return CheckTolerance(info, patterns, options.tolerance);
}

}  // namespace rif

#endif  // RIF_CORE_FACADE_PRECONDITIONS_H_
