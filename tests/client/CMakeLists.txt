rif_add_test(client_test SOURCES client_test.cc latency_histogram_test.cc pipeline_test.cc
             LIBRARIES rif::client rif::core)
target_compile_definitions(client_test PRIVATE RIF_DAEMON_PATH="$<TARGET_FILE:rifd>")
add_dependencies(client_test rifd)
