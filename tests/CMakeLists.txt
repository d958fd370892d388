find_package(GTest CONFIG REQUIRED)

# rif_add_test(NAME SOURCES file... LIBRARIES target...): a GoogleTest program that ctest runs.
function(rif_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gtest_main)
  # Optimising test code costs more time than it saves.
  target_compile_options(${name} PRIVATE -O1)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_subdirectory(core)
add_subdirectory(server)
add_subdirectory(client)
add_subdirectory(fuzz)
add_subdirectory(${PROJECT_SOURCE_DIR}/deploy/examples examples)
add_subdirectory(bench)
