#include "server/daemon/calls/request_limits.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>
#include <grpcpp/support/proto_buffer_reader.h>

namespace rif::server {
namespace {

// Every request has its patterns or regions in this field.
constexpr int kItemsField = 2;

// Ends early if a checkpoint fails.
class PacedReader : public grpc::ProtoBufferReader {
 public:
  PacedReader(grpc::ByteBuffer& wire, Pace& pace) : ProtoBufferReader(&wire), pace_(pace) {}

  bool Next(const void** data, int* size) override {
    return (ByteCount() == 0 || pace_.Checkpoint().ok()) && ProtoBufferReader::Next(data, size);
  }

 private:
  Pace& pace_;
};

uint64_t CountItems(grpc::ByteBuffer& wire, Pace& pace) {
  using google::protobuf::internal::WireFormatLite;
  PacedReader reader(wire, pace);
  google::protobuf::io::CodedInputStream input(&reader);
  uint64_t items = 0;
  for (uint32_t tag = 0; (tag = input.ReadTag()) != 0 && WireFormatLite::SkipField(&input, tag);) {
    items += WireFormatLite::GetTagFieldNumber(tag) == kItemsField;
  }
  return items;
}

}  // namespace

absl::Status ParseRequest(grpc::ByteBuffer& wire, const Limits& limits, Pace& pace,
                          google::protobuf::MessageLite& request) {
  constexpr uint64_t kLeastItemBytes = 2;
  if (wire.Length() > limits.patterns * kLeastItemBytes) {
    RIF_RETURN_IF_ERROR(CheckLimit(CountItems(wire, pace), limits.patterns, "the size of the batch",
                                   "--max-patterns"));
  }
  bool parsed = false;
  {
    PacedReader reader(wire, pace);
    parsed = request.ParseFromZeroCopyStream(&reader);
  }
  wire.Clear();
  RIF_RETURN_IF_ERROR(pace.Checkpoint());
  if (parsed) return absl::OkStatus();
  return absl::InvalidArgumentError("the request is not a valid " + request.GetTypeName());
}

}  // namespace rif::server
