add_library(rif_gateway STATIC gateway.cc merge_matching.cc merge_search.cc merge_text.cc shard_set.cc)
target_link_libraries(rif_gateway PUBLIC rif_core rif_proto PRIVATE absl::flat_hash_set)
