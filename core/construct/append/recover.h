// Reads an index back into the builder's terms, in time that follows its runs and documents.
#ifndef RIF_CORE_CONSTRUCT_APPEND_RECOVER_H_
#define RIF_CORE_CONSTRUCT_APPEND_RECOVER_H_

#include <array>
#include <cstdint>

#include "absl/status/statusor.h"
#include "core/base/thread_pool.h"
#include "core/construct/collection.h"
#include "core/construct/runs.h"
#include "core/construct/sections/bookmarks.h"
#include "core/tables/text_index.h"

namespace rif {

Collection RecoverCollection(const TextIndex& index, const IndexInfo& info);

// The samples at both ends of all runs, by row of LF. Empty if the index has none.
class AllSamples {
 public:
  static absl::StatusOr<AllSamples> Recover(const TextIndex& index, ThreadPool& pool);

  PackedArray first;
  PackedArray last;

 private:
  std::array<PackedVector, 2> memory_;  // For those that the file lacks.
};

// These two give positions for when `added` symbols stand in front of the text.
BookmarkRanks RecoverBookmarks(const TextIndex& index, uint64_t added);
// `alphabet` includes the index's. If the index has no samples, those of the runs mean nothing.
absl::StatusOr<Runs> RecoverRuns(const TextIndex& index, const AllSamples& samples,
                                 const Alphabet& alphabet, uint64_t added);

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_APPEND_RECOVER_H_
