// An index's description in the API's terms.
#ifndef RIF_SERVER_LOCAL_DESCRIBE_H_
#define RIF_SERVER_LOCAL_DESCRIBE_H_

#include "rif/v1/rif.pb.h"
#include "server/local/catalog.h"

namespace rif::server {

void Describe(const ServedIndex& served, v1::Origin& origin);
void Describe(const ServedIndex& served, v1::IndexInfo& description);

}  // namespace rif::server

#endif  // RIF_SERVER_LOCAL_DESCRIBE_H_
