pkg_check_modules(RIF_CORE_LIBRARIES REQUIRED IMPORTED_TARGET
                  libarchive libxxhash libdivsufsort libdivsufsort64 libisal liblzma libzstd)

add_library(rif_core STATIC
  base/large_vector.cc
  base/nucleotides.cc
  base/strings.cc
  base/system_limits.cc
  base/thread_pool.cc
  construct/append/append.cc
  construct/append/merge.cc
  construct/append/prepend.cc
  construct/append/rebuild.cc
  construct/append/recover.cc
  construct/build.cc
  construct/collection.cc
  construct/context.cc
  construct/from_parse.cc
  construct/parse/parser.cc
  construct/runs.cc
  construct/sections/assemble.cc
  construct/sections/bookmarks.cc
  construct/sections/lf_tables.cc
  construct/sections/line_counts.cc
  construct/sections/sampling.cc
  construct/sorting/by_phrases/phrase_order.cc
  construct/sorting/by_phrases/sorted_parse.cc
  construct/sorting/by_suffix_array/suffix_array_order.cc
  construct/sorting/sorted_text.cc
  facade/index.cc
  facade/opened_index.cc
  facade/preconditions.cc
  format/atomic_file.cc
  format/compressor.cc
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
  input/bytes/archive_reader.cc
  input/bytes/byte_stream.cc
  input/bytes/decompress.cc
  input/bytes/hard_links.cc
  input/bytes/line_reader.cc
  input/bytes/plain_text.cc
  input/documents/collection_reader.cc
  input/documents/file_names.cc
  input/documents/file_notes.cc
  input/documents/format_survey.cc
  input/documents/index_input.cc
  input/documents/index_names.cc
  input/documents/input_files.cc
  input/documents/input_walk.cc
  input/documents/naming.cc
  input/documents/ncbi_layout.cc
  input/documents/path_list.cc
  input/documents/record_reader.cc
  input/documents/sniff.cc
  input/queries/bed_reader.cc
  input/queries/modifications.cc
  input/queries/oligo_names.cc
  input/queries/oligo_table.cc
  input/queries/pasted_text.cc
  input/queries/pattern_reader.cc
  input/queries/primer_reader.cc
  input/queries/region_expression.cc
  input/queries/table_cells.cc
  input/queries/typed_sequence.cc
  lanes/instruction_set.cc
  lanes/portable.cc
  lz77/dynamic_runs.cc
  lz77/lz77.cc
  move/balance.cc
  move/move_builder.cc
  move/move_table.cc
  query/amplicon/amplicons.cc
  query/approximate/aligner.cc
  query/approximate/alleles.cc
  query/approximate/approximate.cc
  query/approximate/bundles.cc
  query/approximate/cigar.cc
  query/approximate/effort.cc
  query/approximate/forward_reader.cc
  query/approximate/loci.cc
  query/approximate/matches.cc
  query/approximate/piece_walk.cc
  query/approximate/plan.cc
  query/approximate/probe.cc
  query/chunks.cc
  query/cover/cover.cc
  query/cover/coverage.cc
  query/cover/long_matches.cc
  query/cover/tile_walk.cc
  query/grep/blocks.cc
  query/grep/grep.cc
  query/grep/line_sender.cc
  query/locate/chains.cc
  query/locate/locate.cc
  query/locate/locate_walk.cc
  query/locate/sample_table.cc
  query/locate/selection.cc
  query/locate/sort_hits.cc
  query/locate/tally.cc
  query/matching/both_strands.cc
  query/matching/mem_search.cc
  query/matching/mem_walk.cc
  query/matching/mems.cc
  query/matching/segments.cc
  query/matching/statistics.cc
  query/matching/statistics_walk.cc
  query/search/scout.cc
  query/search/search.cc
  query/search/search_walk.cc
  query/search/strands.cc
  query/text/extract.cc
  query/text/extract_walk.cc
  query/text/hop_walk.cc
  query/text/hops.cc
  schedule/slices.cc
  tables/document_table.cc
  tables/kmer_table.cc
  tables/originals.cc
  tables/samples.cc
  tables/symbol_finder.cc
  tables/text_index.cc
  tables/verify.cc)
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
  PRIVATE absl::btree absl::flat_hash_map absl::flat_hash_set absl::inlined_vector absl::str_format
          PkgConfig::RIF_CORE_LIBRARIES bz2)
