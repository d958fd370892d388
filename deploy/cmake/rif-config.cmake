# find_package(rif) gives rif::client and rif::core.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(absl CONFIG)
find_dependency(Protobuf)
find_dependency(gRPC CONFIG)

# Only rif::core needs these.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(RIF_CORE_LIBRARIES QUIET IMPORTED_TARGET
                    libarchive libxxhash libdivsufsort libdivsufsort64 libisal liblzma libzstd)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/rif-targets.cmake)
