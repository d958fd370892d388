add_subdirectory(input)
add_subdirectory(lz77)
add_subdirectory(graph)

rif_add_test(core_test
  SOURCES append_test.cc collections.cc index_file_test.cc move_table_test.cc oracle.cc query_test.cc
  LIBRARIES rif_core absl::str_format)
