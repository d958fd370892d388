# Every RPC without a transport: `rif --index` runs it in-process.
add_library(rif_local STATIC
  answer_matching.cc
  answer_samples.cc
  answer_search.cc
  answer_text.cc
  describe.cc
  local_service.cc
  regions.cc)
target_link_libraries(rif_local PUBLIC rif_replies rif_serving rif_proto)
