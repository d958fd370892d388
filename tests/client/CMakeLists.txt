rif_add_test(client_test
             SOURCES cli/latency_histogram_test.cc lib/client_test.cc lib/pipeline_test.cc
             LIBRARIES rif::client rif::core)
target_compile_definitions(client_test PRIVATE RIF_DAEMON_PATH="$<TARGET_FILE:rifd>")
add_dependencies(client_test rifd)
