#include "server/daemon/standard/reflection.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/descriptor.pb.h>

#include <algorithm>
#include <vector>

#include "absl/status/status.h"

namespace rif::server {
namespace {

using google::protobuf::DescriptorPool;
using google::protobuf::FileDescriptor;
using grpc::reflection::v1::ServerReflectionRequest;
using grpc::reflection::v1::ServerReflectionResponse;

void Refuse(absl::StatusCode code, const char* message, ServerReflectionResponse& reply) {
  reply.mutable_error_response()->set_error_code(static_cast<int>(code));
  reply.mutable_error_response()->set_error_message(message);
}

// With all that it imports.
void DescribeFile(const FileDescriptor* file, ServerReflectionResponse& reply) {
  if (file == nullptr) return Refuse(absl::StatusCode::kNotFound, "no such file or symbol", reply);
  std::vector<const FileDescriptor*> files = {file};
  for (size_t next = 0; next < files.size(); ++next) {
    google::protobuf::FileDescriptorProto description;
    files[next]->CopyTo(&description);
    reply.mutable_file_descriptor_response()->add_file_descriptor_proto(
        description.SerializeAsString());
    for (int i = 0; i < files[next]->dependency_count(); ++i) {
      const FileDescriptor* imported = files[next]->dependency(i);
      if (std::ranges::count(files, imported) == 0) files.push_back(imported);
    }
  }
}

}  // namespace

ServerReflectionResponse Reflect(const ServerReflectionRequest& request) {
  const DescriptorPool& pool = *DescriptorPool::generated_pool();
  ServerReflectionResponse reply;
  reply.set_valid_host(request.host());
  *reply.mutable_original_request() = request;
  switch (request.message_request_case()) {
    case ServerReflectionRequest::kListServices:
      for (const char* service :
           {"rif.v1.RifService", "grpc.health.v1.Health", "grpc.reflection.v1.ServerReflection",
            "grpc.reflection.v1alpha.ServerReflection"})
        reply.mutable_list_services_response()->add_service()->set_name(service);
      break;
    case ServerReflectionRequest::kFileByFilename:
      DescribeFile(pool.FindFileByName(request.file_by_filename()), reply);
      break;
    case ServerReflectionRequest::kFileContainingSymbol:
      DescribeFile(pool.FindFileContainingSymbol(request.file_containing_symbol()), reply);
      break;
    // None of the served files has an extension.
    case ServerReflectionRequest::kFileContainingExtension:
      Refuse(absl::StatusCode::kNotFound, "no such extension", reply);
      break;
    case ServerReflectionRequest::kAllExtensionNumbersOfType:
      if (const std::string& type = request.all_extension_numbers_of_type();
          pool.FindMessageTypeByName(type) != nullptr) {
        reply.mutable_all_extension_numbers_response()->set_base_type_name(type);
      } else {
        Refuse(absl::StatusCode::kNotFound, "no such type", reply);
      }
      break;
    default:
      Refuse(absl::StatusCode::kUnimplemented, "no such kind of request", reply);
  }
  return reply;
}

}  // namespace rif::server
