# What threads share. It links no gRPC, so that ThreadSanitizer can check it.
add_library(rif_serving STATIC daemon/calls/admission.cc daemon/calls/memory_budget.cc
            daemon/calls/turnstile.cc daemon/reloader.cc local/catalog.cc)
target_link_libraries(rif_serving PUBLIC rif_core absl::time)

# What local answers and a gateway's merges have in common.
add_library(rif_replies STATIC grep_rows.cc)
target_link_libraries(rif_replies PUBLIC rif_core rif_api)

add_subdirectory(local)
add_subdirectory(gateway)
add_subdirectory(daemon)
