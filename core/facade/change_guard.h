// Keeps what was read from a file that has been changed in place from reaching the caller.
#ifndef RIF_CORE_FACADE_CHANGE_GUARD_H_
#define RIF_CORE_FACADE_CHANGE_GUARD_H_

#include "absl/status/status.h"
#include "core/base/status_macros.h"
#include "core/format/container.h"
#include "core/query.h"
#include "core/schedule/checkpoint.h"

namespace rif {

// Runs query(sink, execution) so that nothing read from a changed file gets out, not even an
// error, and no time is spent on one.
template <typename Chunk, typename Query>
absl::Status Guard(const Container& container, Sink<Chunk> sink, const Execution& execution,
                   Query query) {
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

}  // namespace rif

#endif  // RIF_CORE_FACADE_CHANGE_GUARD_H_
