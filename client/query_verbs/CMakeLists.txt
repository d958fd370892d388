# The verbs that ask an index, apart from any command line or HTTP request.
rif_glob(sources *.cc)
add_library(rif_query_verbs STATIC ${sources})
target_link_libraries(rif_query_verbs PUBLIC rif_rows PRIVATE absl::cord absl::flat_hash_map)
target_compile_options(rif_query_verbs PRIVATE ${RIF_OPTIMISE_LIGHTLY})
