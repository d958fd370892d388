// Chooses the samples to keep (see core/tables/sa_samples.h), and makes phi.
//
// Phi shifts the positions from a run's last sample up to the next such sample. An interval that is
// shorter than the sample distance becomes a hole, and neighbouring holes share a row. Then the
// first samples are walked in text order, and one is kept only where it, or the end of the hole
// that leads to it, would be too far from the last that was.
#ifndef RIF_CORE_CONSTRUCT_SECTIONS_SAMPLING_H_
#define RIF_CORE_CONSTRUCT_SECTIONS_SAMPLING_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/thread_pool.h"
#include "core/construct/runs.h"
#include "core/index_info.h"
#include "core/move/move_builder.h"
#include "core/tables/sa_samples.h"

namespace rif {

struct KeptSamples {
  static KeptSamples All(const Runs& runs, RunEnd end);

  std::vector<bool> of_run;  // Empty if the index needs none.
  PackedVector values;       // In the order of their runs.
};

struct Sampling {
  // A `distance` of 0 is chosen for these runs.
  Sampling(const Runs& runs, const Features& features, uint64_t distance, ThreadPool& pool);

  uint64_t distance;
  KeptSamples first;
  KeptSamples last;
  std::optional<BuiltMoveTable> phi;
};

// Owns the memory of SaSamples.
class BuiltSaSamples {
 public:
  BuiltSaSamples(KeptSamples kept, RunEnd end, uint64_t distance, const MoveTable& lf);

  SaSamples view() const { return {end_, distance_, values_.view(), marks_.view()}; }
  void Write(ContainerWriter& writer) const;

 private:
  RunEnd end_;
  uint64_t distance_;
  PackedVector values_;
  PackedVector marks_;
};

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_SECTIONS_SAMPLING_H_
