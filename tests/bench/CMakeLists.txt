add_executable(rif_kernels kernels.cc)
target_link_libraries(rif_kernels PRIVATE rif_core)
add_executable(rif_echo echo.cc)
target_link_libraries(rif_echo PRIVATE rif_proto absl::synchronization)
set_target_properties(rif_kernels rif_echo PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
