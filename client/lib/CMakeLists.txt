rif_glob(sources *.cc)
add_library(rif_client_calls STATIC ${sources})
target_compile_options(rif_client_calls PRIVATE ${RIF_OPTIMISE_LIGHTLY})
target_link_libraries(rif_client_calls PUBLIC rif_api absl::function_ref PRIVATE Threads::Threads)

# Other programs get gRPC's generated stubs with it.
add_library(rif_client INTERFACE)
add_library(rif::client ALIAS rif_client)
target_link_libraries(rif_client INTERFACE rif_client_calls rif_proto)
