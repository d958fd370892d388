add_library(rif_client STATIC client.cc pipeline.cc rpc.cc)
add_library(rif::client ALIAS rif_client)
target_link_libraries(rif_client PUBLIC rif_proto absl::function_ref PRIVATE Threads::Threads)
