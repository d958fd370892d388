find_package(CLI11 CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)

# Reflection can describe the health service only if its descriptor is linked in.
find_path(RIF_GRPC_PROTO_DIR grpc/health/v1/health.proto PATH_SUFFIXES grpc-proto
          PATHS /usr/share /usr/local/share REQUIRED)
set(health_stem ${PROJECT_BINARY_DIR}/generated/grpc/health/v1/health)
add_custom_command(
  OUTPUT ${health_stem}.pb.cc ${health_stem}.pb.h
  COMMAND protobuf::protoc -I ${RIF_GRPC_PROTO_DIR} --cpp_out=${PROJECT_BINARY_DIR}/generated
          grpc/health/v1/health.proto)

add_executable(rifd
  ${health_stem}.pb.cc
  daemon.cc
  listener.cc
  main.cc
  settings.cc
  calls/guard.cc
  calls/handler.cc
  calls/request_limits.cc
  calls/stall_watch.cc
  monitoring/collectors.cc
  monitoring/log.cc
  monitoring/metrics.cc)
set_source_files_properties(${health_stem}.pb.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Optimising the argument parser only slows the build.
set_source_files_properties(settings.cc PROPERTIES COMPILE_OPTIONS -O0)
target_compile_definitions(rifd PRIVATE RIF_VERSION="${PROJECT_VERSION}")
target_link_libraries(rifd PRIVATE rif_gateway rif_local CLI11::CLI11 OpenSSL::Crypto
                      prometheus-cpp::pull spdlog::spdlog absl::synchronization
                      gRPC::grpc++_reflection)
