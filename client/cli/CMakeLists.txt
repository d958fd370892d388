find_package(CLI11 CONFIG REQUIRED)

add_executable(rif
  backend.cc
  command_line.cc
  load/load_driver.cc
  load/load_verb.cc
  load/load_workload.cc
  main.cc
  output/console.cc
  output/folder_writer.cc
  output/source_paths.cc
  verbs/build_verbs.cc
  verbs/decompress_verb.cc
  verbs/file_verbs.cc
  verbs/health_verb.cc
  verbs/lz77_verb.cc
  verbs/shell_query.cc
  verbs/web_verb.cc)
target_compile_definitions(rif PRIVATE RIF_VERSION="${PROJECT_VERSION}")
target_link_libraries(rif PRIVATE rif_gateway rif_local rif_query_verbs rif_web CLI11::CLI11
                      absl::flat_hash_map absl::str_format absl::synchronization)
