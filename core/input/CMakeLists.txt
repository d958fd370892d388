pkg_check_modules(RIF_CODECS REQUIRED IMPORTED_TARGET GLOBAL libisal liblzma libzstd)

target_sources(rif_core PRIVATE
  bed_reader.cc
  byte_stream.cc
  collection_reader.cc
  decompress.cc
  input_files.cc
  line_reader.cc
  path_list.cc
  pattern_reader.cc
  plain_text.cc
  record_reader.cc
  sniff.cc)
target_link_libraries(rif_core PRIVATE PkgConfig::RIF_CODECS bz2)
