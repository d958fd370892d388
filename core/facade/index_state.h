// What an Index holds, for the files that define its query methods.
#ifndef RIF_CORE_FACADE_INDEX_STATE_H_
#define RIF_CORE_FACADE_INDEX_STATE_H_

#include <memory>
#include <utility>

#include "core/base/status_macros.h"
#include "core/facade/opened_index.h"
#include "core/query/text/hop_cache.h"
#include "core/schedule/checkpoint.h"
#include "core/tables/sample_groups.h"

namespace rif {

struct Index::State : OpenedIndex {
  explicit State(OpenedIndex opened) : OpenedIndex(std::move(opened)) {}

  // Every query runs through this, since the mapped file may be overwritten under it. It calls
  // query(guarded_sink, watched_execution). Nothing that was read from a changed file then reaches
  // `sink`, not even as an error, and the query ends at its next checkpoint.
  template <typename Chunk, typename Query>
  absl::Status Guard(Sink<Chunk> sink, const Execution& execution, Query query) const {
    Execution watched = execution;
    watched.checkpoint = [&] {
      return container.HeaderChanged() ? container.CheckUnchanged() : Checkpoint(execution);
    };
    const auto guarded = [&](const Chunk& chunk) {
      RIF_RETURN_IF_ERROR(container.CheckUnchanged());
      return sink(chunk);
    };
    absl::Status status = query(guarded, watched);
    if (!status.ok()) RIF_RETURN_IF_ERROR(container.CheckUnchanged());
    return status;
  }

  // Null unless the options ask for rows by sample. Also null for an index of lines, where each
  // line is a sample of its own.
  template <typename Options>
  absl::StatusOr<std::shared_ptr<const SampleGroups>> SamplesFor(const Options& options,
                                                                 const Execution& execution) {
    if (options.by_source && options.by_sample)
      return absl::InvalidArgumentError("rows are by source or by sample, not both");
    if (!options.by_sample || info.kind == IndexKind::kLines) return nullptr;
    return samples.Get(text->documents, info.kind, execution);
  }

  HopCache hops;
  SampleGroupsCache samples;
};

}  // namespace rif

#endif  // RIF_CORE_FACADE_INDEX_STATE_H_
