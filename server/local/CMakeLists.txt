# Every RPC without a transport: `rif --index` runs it in-process.
rif_glob(sources *.cc)
list(FILTER sources EXCLUDE REGEX "/catalog[.]cc$")  # That is in rif_serving.
add_library(rif_local STATIC ${sources})
target_link_libraries(rif_local PUBLIC rif_replies rif_serving rif_api)
