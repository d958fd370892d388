# The formats of results, apart from any command line.
rif_glob(sources *.cc)
add_library(rif_rows STATIC ${sources})
target_link_libraries(rif_rows PUBLIC rif_client_calls rif_core absl::flat_hash_set PRIVATE absl::str_format)
