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

# The lists of RPCs, from which the daemon, the gateway and the clients make their code for each.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS rif/v1/rif.proto)
file(STRINGS rif/v1/rif.proto declarations REGEX "^ *rpc ")
foreach(declaration IN LISTS declarations)
  if(NOT declaration MATCHES "rpc ([A-Za-z]+)[(].* returns [(](stream )?")
    message(FATAL_ERROR "rif.proto must declare each RPC on one line:${declaration}")
  endif()
  string(APPEND all_rpcs " X(${CMAKE_MATCH_1})")
  if(CMAKE_MATCH_2)
    string(APPEND streaming_rpcs " X(${CMAKE_MATCH_1})")
  else()
    string(APPEND unary_rpcs " X(${CMAKE_MATCH_1})")
  endif()
endforeach()
configure_file(rpc_list.h.in ${generated_root}/rif/v1/rpc_list.h @ONLY)

# The messages, and QueryService with its remote form.
rif_glob(sources cpp/*.cc)
add_library(rif_api STATIC ${generated_stem}.pb.cc ${sources})
target_compile_features(rif_api PUBLIC cxx_std_20)
target_compile_options(rif_api PRIVATE ${RIF_OPTIMISE_LIGHTLY})
target_include_directories(rif_api PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_include_directories(rif_api SYSTEM PUBLIC $<BUILD_INTERFACE:${generated_root}>)
target_link_libraries(rif_api PUBLIC gRPC::grpc++ protobuf::libprotobuf absl::cord absl::status
                      absl::flat_hash_map absl::statusor absl::strings absl::time)

# The same with gRPC's generated stubs. They are for other programs, and ours do not wait for them.
add_library(rif_proto STATIC ${generated_stem}.grpc.pb.cc)
target_compile_options(rif_proto PRIVATE ${RIF_OPTIMISE_LIGHTLY})
target_link_libraries(rif_proto PUBLIC rif_api)
