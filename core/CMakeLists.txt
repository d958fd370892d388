pkg_check_modules(RIF_CORE_LIBRARIES REQUIRED IMPORTED_TARGET
                  libxxhash libdivsufsort libdivsufsort64 libisal liblzma libzstd)

add_library(rif_core STATIC
  index.cc
  opened_index.cc
  base/large_vector.cc
  base/nucleotides.cc
  base/strings.cc
  base/thread_pool.cc
  build/append.cc
  build/assemble.cc
  build/bookmarks.cc
  build/build.cc
  build/collection.cc
  build/context.cc
  build/lf_tables.cc
  build/parser.cc
  build/phrase_order.cc
  build/prepend.cc
  build/recover.cc
  build/runs.cc
  build/sorted_parse.cc
  build/sorted_text.cc
  build/suffix_array_order.cc
  format/atomic_file.cc
  format/container.cc
  format/container_writer.cc
  format/fault_guard.cc
  format/layout.cc
  format/mapped_file.cc
  format/summary.cc
  graph/de_bruijn.cc
  graph/dot_parser.cc
  graph/graph_builder.cc
  graph/graph_index.cc
  graph/wheeler_order.cc
  input/bed_reader.cc
  input/byte_stream.cc
  input/collection_reader.cc
  input/decompress.cc
  input/input_files.cc
  input/line_reader.cc
  input/path_list.cc
  input/pattern_reader.cc
  input/plain_text.cc
  input/record_reader.cc
  input/sniff.cc
  lz77/dynamic_runs.cc
  lz77/lz77.cc
  lanes/instruction_set.cc
  lanes/portable.cc
  move/balance.cc
  move/move_builder.cc
  move/move_table.cc
  query/chains.cc
  query/document_table.cc
  query/extract.cc
  query/hops.cc
  query/kernel.cc
  query/kmer_table.cc
  query/locate.cc
  query/match_lengths.cc
  query/matcher.cc
  query/matching.cc
  query/mem_finder.cc
  query/mems.cc
  query/regroup.cc
  query/search.cc
  query/search_walk.cc
  query/segments.cc
  query/symbol_finder.cc
  query/tally.cc
  query/text_index.cc
  query/verify.cc)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # Called only on processors that have these instructions.
  target_sources(rif_core PRIVATE lanes/avx2.cc lanes/avx512.cc)
  set_source_files_properties(lanes/avx2.cc PROPERTIES COMPILE_OPTIONS "-mavx2;-mbmi2")
  set_source_files_properties(lanes/avx512.cc PROPERTIES COMPILE_OPTIONS "-mavx512dq;-mavx512vl;-mbmi2")
endif()
add_library(rif::core ALIAS rif_core)
target_compile_features(rif_core PUBLIC cxx_std_20)
target_include_directories(rif_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(rif_core
  PUBLIC absl::status absl::statusor absl::strings absl::function_ref Threads::Threads
  PRIVATE absl::btree absl::flat_hash_map absl::flat_hash_set absl::str_format
          PkgConfig::RIF_CORE_LIBRARIES bz2)
