// gRPC's reflection. Versions v1 and v1alpha are the same on the wire.
#ifndef RIF_SERVER_DAEMON_STANDARD_REFLECTION_H_
#define RIF_SERVER_DAEMON_STANDARD_REFLECTION_H_

#include "grpc/reflection/v1/reflection.pb.h"

namespace rif::server {

grpc::reflection::v1::ServerReflectionResponse Reflect(
    const grpc::reflection::v1::ServerReflectionRequest& request);

}  // namespace rif::server

#endif  // RIF_SERVER_DAEMON_STANDARD_REFLECTION_H_
