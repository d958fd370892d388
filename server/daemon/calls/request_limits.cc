#include "server/daemon/calls/request_limits.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>
#include <grpcpp/support/proto_buffer_reader.h>

namespace rif::server {
namespace {

// Every request has its patterns or regions in this field.
constexpr int kItemsField = 2;

uint64_t CountItems(grpc::ByteBuffer& wire) {
  using google::protobuf::internal::WireFormatLite;
  grpc::ProtoBufferReader reader(&wire);
  google::protobuf::io::CodedInputStream input(&reader);
  uint64_t items = 0;
  for (uint32_t tag = 0; (tag = input.ReadTag()) != 0 && WireFormatLite::SkipField(&input, tag);) {
    items += WireFormatLite::GetTagFieldNumber(tag) == kItemsField;
  }
  return items;
}

}  // namespace

absl::Status CheckLimit(uint64_t value, uint64_t limit, absl::string_view what, const char* flag) {
  if (value <= limit) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat(what, " is ", value, ", and the server's ", flag, " is ", limit));
}

absl::Status ParseRequest(grpc::ByteBuffer& wire, const Limits& limits,
                          google::protobuf::MessageLite& request) {
  if (!wire.Valid()) return absl::InvalidArgumentError("the call has no request");
  constexpr uint64_t kLeastItemBytes = 2;
  if (wire.Length() > limits.patterns * kLeastItemBytes) {
    RIF_RETURN_IF_ERROR(
        CheckLimit(CountItems(wire), limits.patterns, "the size of the batch", "--max-patterns"));
  }
  bool parsed = false;
  {
    grpc::ProtoBufferReader reader(&wire);
    parsed = request.ParseFromZeroCopyStream(&reader);
  }
  wire.Clear();
  if (parsed) return absl::OkStatus();
  return absl::InvalidArgumentError("the request is not a valid " + request.GetTypeName());
}

}  // namespace rif::server
