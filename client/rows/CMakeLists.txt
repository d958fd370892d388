# The formats of results, apart from any command line.
add_library(rif_rows STATIC
  index_description.cc
  line_rows.cc
  match_rows.cc
  output.cc
  reference_names.cc
  row_writer.cc
  sam_rows.cc
  sample_rows.cc
  search_rows.cc)
target_link_libraries(rif_rows PUBLIC rif_client rif_core absl::flat_hash_set PRIVATE absl::str_format)
