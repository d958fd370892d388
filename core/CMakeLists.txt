pkg_check_modules(RIF_CORE_LIBRARIES REQUIRED IMPORTED_TARGET
                  libarchive libxxhash libdivsufsort libdivsufsort64 libisal liblzma libzstd)

# Sources are compiled in these batches, each with the folders below it. Larger ones are no quicker.
set(batches "base facade format lanes move schedule tables" "construct graph lz77" "input" "query"
            "query/approximate")
rif_glob(sources *.cc)
list(FILTER sources EXCLUDE REGEX "/lanes/avx[0-9]+[.]cc$")
foreach(batch IN LISTS batches)
  string(MAKE_C_IDENTIFIER "${batch}" name)
  separate_arguments(folders UNIX_COMMAND "${batch}")
  list(TRANSFORM folders APPEND /*.cc)
  rif_glob(members ${folders})
  list(FILTER members EXCLUDE REGEX "/lanes/avx[0-9]+[.]cc$")
  set_source_files_properties(${members} PROPERTIES UNITY_GROUP ${name})
endforeach()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # Called only on processors that have these instructions.
  list(APPEND sources lanes/avx2.cc lanes/avx512.cc)
  set_source_files_properties(lanes/avx2.cc PROPERTIES COMPILE_OPTIONS "-mavx2;-mbmi2")
  set_source_files_properties(lanes/avx512.cc PROPERTIES COMPILE_OPTIONS "-mavx512dq;-mavx512vl;-mbmi2")
endif()

function(rif_add_core name)
  add_library(${name} STATIC ${sources})
  set_target_properties(${name} PROPERTIES UNITY_BUILD_MODE GROUP)
  target_compile_features(${name} PUBLIC cxx_std_20)
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(${name}
    PUBLIC absl::status absl::statusor absl::strings absl::function_ref Threads::Threads
    PRIVATE absl::btree absl::cord absl::flat_hash_map absl::flat_hash_set absl::inlined_vector
            absl::str_format PkgConfig::RIF_CORE_LIBRARIES bz2)
endfunction()

rif_add_core(rif_core)
add_library(rif::core ALIAS rif_core)

if(RIF_BUILD_TESTS)
  # The same with its debug checks on, for the oracle tests.
  rif_add_core(rif_core_checked)
  target_compile_definitions(rif_core_checked PUBLIC RIF_DEBUG_CHECKS)
  target_compile_options(rif_core_checked PRIVATE -O1)
endif()
