# This links no gRPC, so that ThreadSanitizer can check it.
rif_add_test(server_test SOURCES daemon/admission_test.cc daemon/memory_budget_test.cc
             daemon/turnstile_test.cc daemon/reloader_test.cc
             LIBRARIES rif_serving)
