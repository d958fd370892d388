find_package(CLI11 CONFIG REQUIRED)

add_executable(rif
  backend.cc
  batch_verb.cc
  build_verbs.cc
  console.cc
  decompress_verb.cc
  extract_verb.cc
  file_verbs.cc
  flags.cc
  folder_writer.cc
  index_description.cc
  load_driver.cc
  load_verb.cc
  load_workload.cc
  lz77_verb.cc
  main.cc
  match_verbs.cc
  output.cc
  query_source.cc
  rows.cc
  search_verbs.cc
  service_verbs.cc)
set_source_files_properties(main.cc PROPERTIES COMPILE_DEFINITIONS RIF_VERSION="${PROJECT_VERSION}")
# Optimising the argument parser only slows the build.
set_source_files_properties(flags.cc PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(rif PRIVATE rif_client rif_core rif_local CLI11::CLI11 absl::cord
                      absl::flat_hash_map absl::str_format absl::synchronization)
