# Installing and packaging.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(include_dir ${CMAKE_INSTALL_INCLUDEDIR}/rif)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/rif)
set(data_dir ${CMAKE_INSTALL_DATADIR}/rif)

install(TARGETS rif rifd COMPONENT programs)
install(FILES ${PROJECT_SOURCE_DIR}/proto/rif/v1/rif.proto DESTINATION ${data_dir}/proto/rif/v1)
install(FILES completion/rif.bash RENAME rif
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES completion/rif.bash RENAME rifd
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES systemd/rifd.service DESTINATION lib/systemd/system)
install(DIRECTORY examples grafana prometheus DESTINATION ${data_dir} PATTERN __pycache__ EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)

foreach(library core client client_calls proto api)
  set_target_properties(rif_${library} PROPERTIES EXPORT_NAME ${library})
endforeach()
install(TARGETS rif_core rif_client rif_client_calls rif_proto rif_api EXPORT rif-targets
        INCLUDES DESTINATION ${include_dir})
foreach(header core/build.h core/defaults.h core/index.h core/index_info.h core/query.h
        core/base/mutex.h core/base/thread_pool.h
        client/lib/client.h client/lib/pipeline.h client/lib/results.h client/lib/rpc.h
        proto/cpp/query_service.h proto/cpp/remote_service.h)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${PROJECT_SOURCE_DIR}/${header} DESTINATION ${include_dir}/${folder})
endforeach()
install(FILES ${PROJECT_BINARY_DIR}/generated/rif/v1/rif.pb.h ${PROJECT_BINARY_DIR}/generated/rif/v1/rpc_list.h
              ${PROJECT_BINARY_DIR}/generated/rif/v1/rif.grpc.pb.h DESTINATION ${include_dir}/rif/v1)
install(EXPORT rif-targets NAMESPACE rif:: DESTINATION ${config_dir})
write_basic_package_version_file(rif-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/rif-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/rif-config-version.cmake
        DESTINATION ${config_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The rif maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The authorities that --tls trusts, and the kill that reloads the systemd unit.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, procps")
# What a program that links rif::client or rif::core needs.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libgrpc++-dev, libprotobuf-dev, protobuf-compiler-grpc, pkg-config, \
libxxhash-dev, libdivsufsort-dev, libisal-dev, liblzma-dev, libzstd-dev, libbz2-dev, libarchive-dev")
include(CPack)
