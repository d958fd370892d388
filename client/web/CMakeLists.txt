find_package(Boost 1.74 REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)
find_path(RIF_RAPIDJSON_INCLUDE_DIR rapidjson/reader.h REQUIRED)

# The page's files become the entries of a table.
file(GLOB page_files CONFIGURE_DEPENDS page/*.html page/*.css page/*.js page/*.svg)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
set(entries "")
foreach(path IN LISTS page_files)
  cmake_path(GET path FILENAME name)
  file(READ ${path} content)
  string(APPEND entries "{\"${name}\", R\"page(${content})page\"sv},\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/client/web/page_files.inc CONTENT "@entries@" @ONLY)

rif_glob(sources *.cc)
add_library(rif_web STATIC ${sources})
target_include_directories(rif_web SYSTEM PRIVATE ${RIF_RAPIDJSON_INCLUDE_DIR})
target_link_libraries(rif_web PUBLIC rif_query_verbs
                      PRIVATE Boost::headers absl::cord absl::flat_hash_set isal prometheus-cpp::core)
target_compile_options(rif_web PRIVATE ${RIF_OPTIMISE_LIGHTLY})
