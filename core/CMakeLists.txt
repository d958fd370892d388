pkg_check_modules(RIF_XXHASH REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(RIF_DIVSUFSORT REQUIRED IMPORTED_TARGET libdivsufsort libdivsufsort64)

add_library(rif_core STATIC
  base/large_vector.cc
  base/nucleotides.cc
  base/strings.cc
  base/thread_pool.cc
  format/atomic_file.cc
  format/container.cc
  format/container_writer.cc
  format/fault_guard.cc
  format/layout.cc
  format/mapped_file.cc
  move/balance.cc
  move/move_builder.cc
  move/move_table.cc)
add_library(rif::core ALIAS rif_core)
target_compile_features(rif_core PUBLIC cxx_std_20)
target_include_directories(rif_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(rif_core
  PUBLIC absl::status absl::statusor absl::strings absl::function_ref Threads::Threads
  PRIVATE absl::btree absl::flat_hash_map absl::flat_hash_set absl::str_format
          PkgConfig::RIF_XXHASH PkgConfig::RIF_DIVSUFSORT)

add_subdirectory(input)
add_subdirectory(lz77)
add_subdirectory(graph)
