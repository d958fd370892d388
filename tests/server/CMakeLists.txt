# This links no gRPC, so that ThreadSanitizer can check it.
rif_add_test(server_test SOURCES admission_test.cc reloader_test.cc LIBRARIES rif_serving)
