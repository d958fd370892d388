rif_add_test(core_test SOURCES
  base/system_limits_test.cc
  construct/append_test.cc
  construct/induced_sort_test.cc
  facade/index_file_test.cc
  graph/graph_test.cc
  lanes/instruction_set_test.cc
  lz77/lz77_test.cc
  move/move_table_test.cc
  oracle/approximate_oracle.cc
  oracle/collections.cc
  oracle/oracle.cc
  query/amplicon_test.cc
  query/approximate_test.cc
  query/checkpoint_test.cc
  query/cover_test.cc
  query/grep_test.cc
  query/query_test.cc
  query/wide_test.cc
  LIBRARIES rif_core absl::str_format)
