// Messages and statuses in gRPC's forms.
#ifndef RIF_PROTO_CPP_WIRE_H_
#define RIF_PROTO_CPP_WIRE_H_

#include <google/protobuf/message_lite.h>
#include <grpcpp/support/byte_buffer.h>
#include <grpcpp/support/status.h>

#include <string>

#include "absl/status/status.h"

namespace rif {

// `size` is what ByteSizeLong has just returned.
inline grpc::ByteBuffer Serialised(const google::protobuf::MessageLite& message, size_t size) {
  const grpc::Slice slice(size);
  message.SerializeWithCachedSizesToArray(const_cast<uint8_t*>(slice.begin()));
  return {&slice, 1};
}

inline grpc::ByteBuffer Serialised(const google::protobuf::MessageLite& message) {
  return Serialised(message, message.ByteSizeLong());
}

inline grpc::Status ForGrpc(const absl::Status& status) {
  // Clients refuse trailers above 8 KiB, and escaping may triple the message.
  constexpr size_t kLongestMessage = 2000;
  return {static_cast<grpc::StatusCode>(status.code()),
          std::string(status.message().substr(0, kLongestMessage))};
}

}  // namespace rif

#endif  // RIF_PROTO_CPP_WIRE_H_
