set(generated_root ${PROJECT_BINARY_DIR}/generated)
set(generated_stem ${generated_root}/rif/v1/rif)
set(generated_sources ${generated_stem}.pb.cc ${generated_stem}.grpc.pb.cc)
file(MAKE_DIRECTORY ${generated_root})
add_custom_command(
  OUTPUT ${generated_sources} ${generated_stem}.pb.h ${generated_stem}.grpc.pb.h
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${generated_root}
          --grpc_out=${generated_root} --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>
          rif/v1/rif.proto
  DEPENDS rif/v1/rif.proto)
set_source_files_properties(${generated_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(rif_proto STATIC ${generated_sources} cpp/call_attempt.cc cpp/connection.cc
            cpp/remote_service.cc cpp/replica.cc cpp/reply_check.cc cpp/secrets.cc)
target_compile_features(rif_proto PUBLIC cxx_std_20)
target_include_directories(rif_proto PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_include_directories(rif_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${generated_root}>)
target_link_libraries(rif_proto PUBLIC gRPC::grpc++ protobuf::libprotobuf absl::cord absl::status absl::flat_hash_map
                      absl::statusor absl::strings absl::time)
