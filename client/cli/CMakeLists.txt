find_package(CLI11 CONFIG REQUIRED)

rif_glob(sources *.cc)
add_executable(rif ${sources})
target_compile_definitions(rif PRIVATE RIF_VERSION="${PROJECT_VERSION}")
target_link_libraries(rif PRIVATE rif_gateway rif_local rif_query_verbs rif_web CLI11::CLI11
                      absl::flat_hash_map absl::str_format absl::synchronization)
target_compile_options(rif PRIVATE ${RIF_OPTIMISE_LIGHTLY})
