pkg_check_modules(RIF_HASHING REQUIRED IMPORTED_TARGET libxxhash)

add_library(rif_gateway STATIC
  gateway.cc
  merge_groups.cc
  merge_matching.cc
  merge_search.cc
  merge_text.cc
  placement.cc
  shard_set.cc)
target_link_libraries(rif_gateway PUBLIC rif_replies rif_core rif_proto
                      PRIVATE absl::flat_hash_map absl::flat_hash_set absl::str_format PkgConfig::RIF_HASHING)
