pkg_check_modules(RIF_HASHING REQUIRED IMPORTED_TARGET libxxhash)

rif_glob(sources *.cc)
add_library(rif_gateway STATIC ${sources})
target_link_libraries(rif_gateway PUBLIC rif_replies rif_core rif_api
                      PRIVATE absl::flat_hash_map absl::flat_hash_set absl::str_format PkgConfig::RIF_HASHING)
target_compile_options(rif_gateway PRIVATE ${RIF_OPTIMISE_LIGHTLY})
