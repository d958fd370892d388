# The oracle tests, with the core's debug checks on.
rif_glob(sources *.cc)
list(FILTER sources EXCLUDE REGEX "/index_file_test[.]cc$")
rif_add_test(core_test SOURCES ${sources} LIBRARIES rif_core_checked absl::str_format)
add_test(NAME core_test_without_strides
         COMMAND core_test --gtest_filter=-Stride*:Graph*:Lz77*:MoveTable*:InducedSort*)
set_tests_properties(core_test_without_strides PROPERTIES ENVIRONMENT RIF_TEST_WITHOUT_STRIDES=1)

# A damaged file breaks the invariants, so these use the core as it ships.
rif_glob(oracle oracle/*.cc)
rif_add_test(index_file_test SOURCES facade/index_file_test.cc ${oracle} LIBRARIES rif_core absl::str_format)
