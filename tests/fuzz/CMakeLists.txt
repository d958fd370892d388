option(RIF_LIBFUZZER "Link the fuzz targets with libFuzzer, instead of replaying their corpus" OFF)

# The web front's parsers are compiled again, since its library would bring gRPC.
set(client ${PROJECT_SOURCE_DIR}/client)
add_executable(rif_fuzz targets.cc ${client}/query_verbs/flags.cc ${client}/web/fasta/byte_range.cc
               ${client}/web/parameters.cc $<$<NOT:$<BOOL:${RIF_LIBFUZZER}>>:replay.cc>)
target_link_libraries(rif_fuzz PRIVATE rif_core absl::cord)
target_link_options(rif_fuzz PRIVATE $<$<BOOL:${RIF_LIBFUZZER}>:-fsanitize=fuzzer>)
set_target_properties(rif_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

foreach(target collection dot index queries request)
  set(corpus ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${target})
  add_test(NAME fuzz_replay_${target} COMMAND rif_fuzz ${corpus})
  set_tests_properties(fuzz_replay_${target} PROPERTIES ENVIRONMENT RIF_FUZZ_TARGET=${target})
endforeach()
