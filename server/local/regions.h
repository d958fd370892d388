// Turns the regions of a request into places in an index.
#ifndef RIF_SERVER_LOCAL_REGIONS_H_
#define RIF_SERVER_LOCAL_REGIONS_H_

#include "absl/status/statusor.h"
#include "core/index.h"
#include "core/query.h"
#include "rif/v1/rif.pb.h"

namespace rif::server {

struct ResolvedRegion {
  Region region;
  bool clipped = false;
};

// NotFound for an unknown document, OutOfRange for a start past its end, and InvalidArgument for a
// region that is malformed or ends before it starts.
absl::StatusOr<ResolvedRegion> ResolveRegion(const Index& index, const v1::Region& asked);

}  // namespace rif::server

#endif  // RIF_SERVER_LOCAL_REGIONS_H_
