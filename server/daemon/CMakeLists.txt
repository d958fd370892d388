find_package(CLI11 CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)

# The messages of gRPC's standard services. Reflection describes only what is linked in.
find_path(RIF_GRPC_PROTO_DIR grpc/health/v1/health.proto PATH_SUFFIXES grpc-proto
          PATHS /usr/share /usr/local/share REQUIRED)
set(standard_sources)
foreach(stem health/v1/health reflection/v1/reflection reflection/v1alpha/reflection)
  set(generated ${PROJECT_BINARY_DIR}/generated/grpc/${stem})
  add_custom_command(
    OUTPUT ${generated}.pb.cc ${generated}.pb.h
    COMMAND protobuf::protoc -I ${RIF_GRPC_PROTO_DIR} --cpp_out=${PROJECT_BINARY_DIR}/generated
            grpc/${stem}.proto)
  list(APPEND standard_sources ${generated}.pb.cc)
endforeach()

add_executable(rifd
  ${standard_sources}
  daemon.cc
  heap_keeper.cc
  listener.cc
  main.cc
  settings.cc
  calls/allocation_hook.cc
  calls/guard.cc
  calls/handler.cc
  calls/pace.cc
  calls/peer_address.cc
  calls/request_limits.cc
  calls/stall_watch.cc
  calls/upload.cc
  monitoring/collectors.cc
  monitoring/log.cc
  monitoring/metrics.cc
  monitoring/shard_monitor.cc
  standard/reflection.cc
  standard/standard_services.cc)
set_source_files_properties(${standard_sources} calls/allocation_hook.cc
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(${standard_sources} PROPERTIES COMPILE_OPTIONS -O0)
target_compile_definitions(rifd PRIVATE RIF_VERSION="${PROJECT_VERSION}")
target_link_libraries(rifd PRIVATE rif_gateway rif_local CLI11::CLI11 OpenSSL::Crypto
                      prometheus-cpp::pull spdlog::spdlog absl::synchronization ${CMAKE_DL_LIBS})
target_compile_options(rifd PRIVATE ${RIF_OPTIMISE_LIGHTLY})
