rif_add_test(core_test
  SOURCES append_test.cc collections.cc graph_test.cc index_file_test.cc lz77_test.cc
          move_table_test.cc oracle.cc query_test.cc
  LIBRARIES rif_core absl::str_format)
