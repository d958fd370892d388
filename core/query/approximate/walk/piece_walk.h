// Runs the searches from all pieces of some probes, leg by leg, on one thread.
#ifndef RIF_CORE_QUERY_APPROXIMATE_WALK_PIECE_WALK_H_
#define RIF_CORE_QUERY_APPROXIMATE_WALK_PIECE_WALK_H_

#include <cstdint>
#include <span>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/query/approximate/effort.h"
#include "core/query/approximate/plan/plan.h"
#include "core/query/approximate/score/scorer.h"
#include "core/query/approximate/walk/forward_reader.h"

namespace rif {

// The suffixes that start with a string which holds a match. With mismatches it is the match, and
// is found once. With edits it may be found again, and some of its occurrences left out.
struct Sighting {
  Probe* probe;
  MoveTable::Cursor first;  // Of LF, not settled.
  MoveTable::Cursor last;
  Extent extent;
};

absl::Status WalkPieces(const TextIndex& index, const ForwardReader& reader, Planner& planner,
                        std::span<Probe> probes, Effort& effort,
                        absl::FunctionRef<void(const Sighting&)> found);

}  // namespace rif

#endif  // RIF_CORE_QUERY_APPROXIMATE_WALK_PIECE_WALK_H_
