# A project of its own. It uses the installed rif, or with -DRIF_GIT_URL=... fetches and builds it.
cmake_minimum_required(VERSION 3.25)
project(rif_examples LANGUAGES C CXX)

if(RIF_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(rif GIT_REPOSITORY ${RIF_GIT_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(rif)
elseif(NOT TARGET rif::client)
  find_package(rif 1 REQUIRED)
endif()

add_executable(example_client client.cc)
target_link_libraries(example_client PRIVATE rif::client)

add_executable(example_embedded embedded.cc)
target_link_libraries(example_embedded PRIVATE rif::core)
