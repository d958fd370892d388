cmake_minimum_required(VERSION 3.25)
project(rif VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "A search server for highly repetitive collections")

option(RIF_BUILD_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(RIF_WERROR "Treat warnings as errors" OFF)
option(RIF_UNITY_BUILD "Compile sources in batches, which makes a full build much quicker" ON)
set(RIF_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_UNITY_BUILD ${RIF_UNITY_BUILD})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra $<$<BOOL:${RIF_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC otherwise spends a tenth of its time on collecting its own garbage.
  add_compile_options(--param=ggc-min-heapsize=786432)
endif()
if(RIF_SANITIZE)
  add_compile_options(-fsanitize=${RIF_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${RIF_SANITIZE})
endif()

# rif_glob(VARIABLE PATTERN...): the sources that match, also in subfolders. A new file is picked up by
# the next build.
function(rif_glob variable)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# For code that runs once for a call or a command, and not for each pattern or hit. It compiles in about
# half the time.
set(RIF_OPTIMISE_LIGHTLY $<$<CONFIG:Release>:-O1>)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(absl CONFIG REQUIRED)
# Module mode first: gRPC's config file otherwise looks for a Protobuf config that Debian lacks.
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)

add_subdirectory(core)
add_subdirectory(proto)
add_subdirectory(server)
add_subdirectory(client)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(deploy)
endif()

if(RIF_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
