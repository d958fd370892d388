find_package(CLI11 CONFIG REQUIRED)

add_executable(rif
  backend.cc
  flags.cc
  main.cc
  load/load_driver.cc
  load/load_verb.cc
  load/load_workload.cc
  output/console.cc
  output/folder_writer.cc
  output/source_paths.cc
  verbs/absence_warning.cc
  verbs/amplicon_verb.cc
  verbs/batch_verb.cc
  verbs/build_verbs.cc
  verbs/decompress_verb.cc
  verbs/extract_verb.cc
  verbs/file_verbs.cc
  verbs/grep_verb.cc
  verbs/lz77_verb.cc
  verbs/match_verbs.cc
  verbs/query_source.cc
  verbs/search_verbs.cc
  verbs/service_verbs.cc)
set_source_files_properties(main.cc PROPERTIES COMPILE_DEFINITIONS RIF_VERSION="${PROJECT_VERSION}")
# Optimising the argument parser only slows the build.
set_source_files_properties(flags.cc PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(rif PRIVATE rif_client rif_core rif_gateway rif_local rif_rows CLI11::CLI11 absl::cord
                      absl::flat_hash_map absl::str_format absl::synchronization)
