# The verbs that ask an index, apart from any command line or HTTP request.
add_library(rif_query_verbs STATIC
  amplicon_verb.cc
  batch_verb.cc
  caller.cc
  extract_verb.cc
  flags.cc
  grep_verb.cc
  list_verb.cc
  match_verbs.cc
  pattern_warnings.cc
  query_source.cc
  search_verbs.cc)
target_link_libraries(rif_query_verbs PUBLIC rif_rows PRIVATE absl::cord absl::flat_hash_map)
