#ifndef RIF_SERVER_STRETCHES_H_
#define RIF_SERVER_STRETCHES_H_

#include <span>

#include "core/query.h"
#include "rif/v1/rif.pb.h"

namespace rif::server {

// Gives a reply's next row its stretches.
inline void AddStretches(std::span<const QueryStretch> stretches, v1::CoverResponse& reply) {
  reply.add_stretch_counts(stretches.size());
  for (const QueryStretch& stretch : stretches) {
    reply.add_starts(stretch.start);
    reply.add_ends(stretch.end);
  }
}

}  // namespace rif::server

#endif  // RIF_SERVER_STRETCHES_H_
